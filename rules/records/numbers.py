"""Numbers as people type them. A mark that could be decimal or for thousands is never guessed."""

import math
import re
import unicodedata
from collections.abc import Iterable

from rules.records.spelling import Unreadable, quoted, tidy

LONGEST = 100
"""No quantity is longer. The bound keeps the time of every pattern below small."""

SIGNIFICANT_DIGITS = 14
"""Fewer than a float holds, so that the same quantity in another unit is stored as the same number."""

FRACTION = r"(?:(?P<whole>[0-9]+)[ -])?(?P<above>[0-9]{1,2})/(?P<below>[1-9][0-9]?)(?![0-9])"
DIGITS = r"(?:[1-9][0-9]{0,2}(?:[ '’][0-9]{3})+(?![0-9])|[0-9]+|(?=[.,][0-9]))(?:[.,][0-9]+)*(?:\.(?![0-9]))?"
NUMBER = re.compile(rf"(?P<sign>[-+]?) ?(?:{FRACTION}|(?P<digits>{DIGITS})(?P<power>[eE][-+]?[0-9]+)?)")
RANGE_DASH = re.compile(r" ?(?:-|~|to|\.\.\.?) ?", re.IGNORECASE)
EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
GROUPED = {
    ".": re.compile(r"[1-9][0-9]{0,2}(,[0-9]{2,3})*,[0-9]{3}(\.[0-9]*)?"),
    ",": re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"),
}
"""Digits with marks for thousands, by decimal mark. India groups by two above the thousands."""

US_UNIT = re.compile(
    r"(?i)\s*[(\[]?(?:[km]{0,2}(?:lb[sfm]?|btu|scf[mhd]?)|k?pph|(?:us ?)?gp[mh]|bps?[dh]|bbl"
    r"|psi[gad]?|(?:sq\.? ?)?ft[23²³]?|feet)"
    r"(?![a-z])|\s*#/|\s*(?:°|deg\.? ?)[FR]\b"
)
"""Whoever writes these parts thousands by commas. Inches are typed in every country, and settle nothing."""

FULL_WIDTH = {sign: chr(sign - 0xFEE0) for sign in range(0xFF01, 0xFF5F)}
"""The digits, letters and brackets of East Asian keyboards."""
SIGNS = FULL_WIDTH | {ord(dash): "-" for dash in "‐‑–—−"} | {ord("⁄"): "/"}
SIGNS |= {ord(part): " " + unicodedata.normalize("NFKC", part).replace("⁄", "/") for part in "¼½¾⅛⅜⅝⅞"}


def rounded(value: float) -> float:
    """The value without the noise that converting a unit leaves in its last digits."""
    return float(f"{value:.{SIGNIFICANT_DIGITS}g}") + 0.0


def plain_signs(text: str) -> str:
    """Tidy text in which dashes are hyphens and `1½` is `1 1/2`."""
    if len(text) > LONGEST and len(tidy(text)) > LONGEST:
        raise Unreadable(f"{quoted(text)} is too long for one value")
    return tidy(text if text.isascii() else text.translate(SIGNS).replace("- ", "-"))


def split_quantity(text: str) -> tuple[float, str]:
    """The number at the start of the text, and the rest. A point is decimal, and `1,234` needs a US unit."""
    plain = plain_signs(text)
    found = NUMBER.match(plain)
    if not found:
        raise Unreadable(f"{quoted(text)} does not start with a number")
    return _value(found), plain[found.end() :].strip()


def split_range(text: str) -> tuple[float, float, str] | None:
    """The two ends of a range such as `0-1.7 barg`, and the rest; None for any other text."""
    plain = plain_signs(text)
    numbers = _leading_numbers(plain)
    if len(numbers) < 2:
        return None
    return _value(numbers[0]), _value(numbers[1]), plain[numbers[1].end() :].strip()


def has_unit(text: str) -> bool:
    """Whether the text is more than a number or a range of numbers."""
    plain = tidy(text.translate(SIGNS))
    numbers = _leading_numbers(plain[:LONGEST])
    return not numbers or numbers[-1].end() < len(plain)


def decimal_mark(texts: Iterable[str]) -> str:
    """The decimal mark that the texts show beyond doubt: `.`, `,`, `both`, or empty if none shows any."""
    marks = set()
    for text in set(texts):
        if "," in text or "." in text:
            marks |= {_shown_mark(found) for found in _leading_numbers(tidy(text[:LONGEST].translate(SIGNS)))}
    marks.discard("")
    return "both" if len(marks) > 1 else "".join(marks)


def settle_number(text: str, mark: str) -> str:
    """The text with a leading `1,234` or `1.234` written plainly, by the `decimal_mark` of the rest of its file."""
    if not mark or not EITHER_WAY.search(text):
        return text
    plain = plain_signs(text)
    for found in reversed(_leading_numbers(plain)):
        if found["digits"] and not found["power"] and EITHER_WAY.fullmatch(digits := found["digits"]):
            if mark == "both":
                raise _ambiguous(digits, "the file has both decimal points and decimal commas")
            settled = re.sub("[.,]", "." if mark in digits else "", digits)
            plain = plain[: found.start("digits")] + settled + plain[found.end("digits") :]
    return plain


def refuse_us_thousands(text: str, unit: str = "") -> None:
    """In a file that has decimal commas, `90,000 lb/hr` may still have been copied from a US datasheet."""
    found = EITHER_WAY.match(text)
    if (
        found
        and "," in found[0]
        and "psi" not in (text + unit).casefold()
        and US_UNIT.match(text[found.end() :] or unit)
    ):
        raise _ambiguous(found[0], "the file has decimal commas and this is a US unit")


def _leading_numbers(plain: str) -> list[re.Match[str]]:
    first = NUMBER.match(plain)
    dash = first and RANGE_DASH.match(plain, first.end())
    second = dash and NUMBER.match(plain, dash.end())
    return [found for found in (first, second) if found]


def _shown_mark(found: re.Match[str]) -> str:
    """The decimal mark that a number shows by itself; empty if it shows none, or is malformed."""
    digits: str = found["digits"] or ""
    if EITHER_WAY.fullmatch(digits) and not found["power"]:
        return ""
    marks = re.findall("[.,]", digits.rstrip("."))
    if len(marks) == 1:
        return str(marks[0])
    return next((mark for mark, grouped in GROUPED.items() if marks and grouped.fullmatch(digits)), "")


def _ambiguous(digits: str, cause: str) -> Unreadable:
    whole, part = re.split("[.,]", digits)
    decimal = f"{whole}.{part}" if "," in digits else f"{whole}.{part}0"
    return Unreadable(f"'{digits}' could be {whole}{part} or {decimal}, as {cause}; write one of those")


def _value(found: re.Match[str]) -> float:
    if found["above"]:
        if int(found["above"]) >= int(found["below"]) or found["below"] not in ("2", "4", "8", "16", "32", "64"):
            raise Unreadable(f"{quoted(found[0])} looks like two values; give one, as a decimal number")
        value = int(found["whole"] or 0) + int(found["above"]) / int(found["below"])
    else:
        value = float(_plain_digits(found) + (found["power"] or ""))
    if not math.isfinite(value):
        raise Unreadable(f"{quoted(found[0])} is too large a number")
    return -value if found["sign"] == "-" else value


def _plain_digits(found: re.Match[str]) -> str:
    digits: str = found["digits"]
    if digits.replace(".", "", 1).isdigit():
        return digits
    if "," in digits or digits.count(".") > 1:
        mark = _shown_mark(found)
        if not mark and EITHER_WAY.fullmatch(digits):
            if US_UNIT.match(found.string, _leading_numbers(found.string)[-1].end()):
                return digits.replace(",", "")
            raise _ambiguous(digits, "nothing shows whether the comma is decimal")
        if not mark:
            raise Unreadable(f"{quoted(digits)} is not a number: its points and commas do not fit together")
        digits = digits.rstrip(".").replace("," if mark == "." else ".", "").replace(",", ".")
    return re.sub("[ '’]", "", digits)
