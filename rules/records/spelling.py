"""Text as people type it: stray spaces, letter case, placeholders and near misses."""

import difflib
import functools
import re
import unicodedata
from collections.abc import Iterable

from rules.errors import BadInput

INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
ABSENT = re.compile(r"[-‐‑–—−]*|n[/.]?a\.?|not applicable")
NOT_KNOWN = re.compile(
    r"[(\[<]?(?:\?+|\*+|t\.?b\.?[dac]\.?|to be (?:determined|advised|confirmed|decided)"
    r"|(?:on )?hold(?:[ -]?#?\(?\d{1,2}\)?)?"
    r"|later|pending|unknown|not (?:known|available)|(?:by )?(?:vendor|mfr\.?|manufacturer)|vta)[)\]>]?"
    r"|#(?:name\?|n/a|ref!|value!|div/0!|num!|null!|spill!|calc!|error!?|#+)|err:\d{3}"
    r"|#(?:bezug!|wert!|zahl!|nv|nom\?|valeur!|nombre!|n/d|naam\?|verw!|waarde!|n/b|¡(?:ref|valor|div/0|num)!)"
)
"""A value that exists but is not known: a placeholder, or a formula's error, also in other languages."""
NOTHING = re.compile(f"{ABSENT.pattern}|{NOT_KNOWN.pattern}")
TBD = "TBD"
"""How such a value is written."""
LONGEST_QUOTE = 60
_TAKES_NO_DEFAULT = "it is stated to be unknown, so it is missing and takes no default"


class Unreadable(BadInput, ValueError):
    """A value cannot be read, or cannot be. The message gives the cause and the fix, but not the place."""


class Doubtful(Unreadable):
    """A value that the record format forbids, but that has a settled meaning in a spreadsheet.

    `reading` is the text to read in its place, or None for a missing value. `notice` tells the user so.
    """

    anywhere = False

    def __init__(self, message: str, reading: str | None, notice: str) -> None:
        super().__init__(message)
        self.reading = reading
        self.notice = notice


class Placeholder(Doubtful):
    """An empty value, a stand-in such as `N/A` for an absent one, or one such as `TBD` for a value that `is_unknown`.

    An absent key may have a default, so outside a spreadsheet `N/A` for a number is refused. An unknown one takes none.
    """

    def __init__(self, text: str, anywhere: bool = True) -> None:
        message = f"{quoted(text)} is not a value; give one, or leave the key out"
        self.is_unknown = is_unknown(text)
        notice = _TAKES_NO_DEFAULT if self.is_unknown else f"{quoted(text)} is read as missing" if text else ""
        super().__init__(message, None, notice)
        self.anywhere = anywhere or not text or self.is_unknown


def tidy(text: str) -> str:
    """The text without invisible characters, and with single plain spaces between its words."""
    return " ".join((text if text.isascii() else unicodedata.normalize("NFC", text.translate(INVISIBLE))).split())


def is_nothing(text: str) -> bool:
    """Whether the text is empty, or a placeholder such as `N/A`, `TBD` or `#NAME?`."""
    return NOTHING.fullmatch(tidy(text).casefold()) is not None


def is_unknown(text: str) -> bool:
    """Whether the text states that a value is not known, as `TBD`, `HOLD` and `#REF!` do, and `N/A` does not."""
    return NOT_KNOWN.fullmatch(tidy(text).casefold()) is not None


def letters(text: str) -> str:
    """The letters and digits alone, in lower case: what stays the same however a name is punctuated."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


@functools.lru_cache(maxsize=4096)
def as_key(text: str) -> str:
    """A key as the formats spell it: `Set Pressure` is `set_pressure`."""
    return re.sub("[ -]", "_", tidy(text).casefold())


def quoted(text: str) -> str:
    """A user's text for a message: short, on one line, with control characters escaped."""
    shown = tidy(text[: 4 * LONGEST_QUOTE])
    shown = shown if len(shown) <= LONGEST_QUOTE else shown[:LONGEST_QUOTE] + "…"
    return f"'{printable(shown)}'"


def printable(text: str) -> str:
    """The text with its control characters escaped."""
    return text if text.isprintable() else "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that was most likely meant, if any is close."""
    names = {letters(name): name for name in known}
    meant = letters(word[:LONGEST_QUOTE])
    close = difflib.get_close_matches(meant, names, n=1)
    close = close or [name for name in names if len(meant) > 2 and len(name) > 2 and (meant in name or name in meant)]
    return names[close[0]] if close else None


class Slips:
    """Finds the known words that differ from a word by one wrong, extra, lost or swapped sign, or by punctuation."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = known

    def of(self, word: str) -> list[str]:
        """All of them, in order, since any may have been meant."""
        same = [name for name in self._index.get(letters(word), ()) if letters(name) == letters(word)]
        return sorted(same or {name for form in _shortened(word) for name in self._index.get(form, ())})

    @functools.cached_property
    def _index(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for name in self._known:
            for form in _shortened(name):
                index.setdefault(form, []).append(name)
        return index


def _shortened(word: str) -> set[str]:
    whole = letters(word)
    return {whole, *(whole[:at] + whole[at + 1 :] for at in range(len(whole)))}


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    names = list(known)
    meant = nearest(word, names)
    return f"did you mean {meant}?" if meant else f"use one of: {', '.join(names)}"
