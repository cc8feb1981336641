"""Spelling the trade's symbols for an output that lacks them, as redirected output on Windows does."""

import codecs
import sys
import unicodedata

HANDLER = "reliefcheck.spell"
SPELLINGS = {
    **dict.fromkeys("−–—‑", "-"),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("“”″", '"'),
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "→": "->",
    "←": "<-",
    "×": "x",
    "·": "*",
    "√": "sqrt",
    "±": "+/-",
    "°": "deg",
    "∞": "infinity",
    "⁄": "/",
    "∑": "Sum",
    "•": "*",
    "⁻": "^-",
}
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"


def spell_what_cannot_be_shown() -> None:
    """Sets standard output and standard error to spell out a character that their encoding lacks."""
    codecs.register_error(HANDLER, _spell)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors=HANDLER)


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, at = error.object, error.start
    # An exponent must not run into the number before it: 10⁹ is not 109.
    starts_exponent = text[at] in SUPERSCRIPTS and text[at - 1 : at].isdecimal()
    return "^" * starts_exponent + _spelling(text[at]), at + 1


def _spelling(character: str) -> str:
    if character in SPELLINGS:
        return SPELLINGS[character]
    plain = "".join(each for each in unicodedata.normalize("NFKD", character) if not unicodedata.combining(each))
    if plain != character:
        return "".join(each if each.isascii() else _spelling(each) for each in plain)
    match unicodedata.name(character, "").split():
        case ["GREEK", case, "LETTER", name]:
            name = name.replace("LAMDA", "LAMBDA")
            return name.lower() if case == "SMALL" else name.capitalize()
    return character.encode("ascii", "backslashreplace").decode()
