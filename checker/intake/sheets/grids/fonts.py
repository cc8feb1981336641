"""What a cell's fonts do to its text: digits that are struck out, raised as a footnote mark, or part of a unit."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from checker.intake.sheets.grids.grid import Cell, Spoilt

RAISED_SIGNS = re.compile("([⁰¹²³⁴-⁹⁺⁻⁽⁾]+)")
STRUCK_TEXT = "struck-out text is left out"
FOOTNOTE = "a footnote mark is left out; see that the note does not change the value"

_MARK = re.compile(r"(?i)[(\[]?(?:notes? ?)?(?:[0-9]{1,2}|[a-z]|[*†‡]+)(?:[,;& ]+(?:[0-9]{1,2}|[a-z]))*[)\]]?")
_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_LONGEST_MARK = 12
_SQUARED_OR_CUBED = re.compile(r"(?i)(?:^|[^a-z])(?:[cdmkns]?m|in|inch|s?ft)\.?$")
_POWER_OF_TEN = re.compile(r"(?<=[0-9]) ?[x×*·] ?10$")


class Font(NamedTuple):
    """`shift` is 1 for raised text and -1 for lowered."""

    struck: bool = False
    shift: int = 0


PLAIN = Font()
Run = tuple[str, Font | None]
"""A stretch of a cell's text. Without a font of its own it has the cell's."""


class Shown(NamedTuple):
    """What a reader takes from a cell, with a `remark` on what was left out. `is_struck` if all of it is."""

    cell: Cell
    remark: str = ""
    is_struck: bool = False


def runs_of(text: str) -> list[Run]:
    """A text in which raised signs are characters of their own, as they stay in a text file."""
    parts = enumerate(RAISED_SIGNS.split(text))
    return [(unicodedata.normalize("NFKC", part), Font(shift=1)) if at % 2 else (part, None) for at, part in parts]


def shown_by(runs: Iterable[Run], of_cell: Font = PLAIN) -> Shown:
    """The text that stands once the struck-out part and the footnote marks are taken away."""
    filled = [(text, font or of_cell) for text, font in runs if text]
    standing = [(text, font) for text, font in filled if not font.struck]
    whole = "".join(text.translate(_RAISED) if font.shift > 0 else text for text, font in filled)
    if not any(text.strip() for text, _ in standing):
        return Shown(whole, is_struck=bool(whole.strip()))
    remark = STRUCK_TEXT if any(font.struck and text.strip() for text, font in filled) else ""
    if remark and _splits_a_number(filled):
        return Shown(Spoilt(whole, "has a struck-out digit inside a number: type the value again"))
    parts = [("".join(run[0] for run in alike), shift) for shift, alike in groupby(standing, lambda run: run[1].shift)]
    text = ""
    for place, (part, shift) in enumerate(parts):
        following = "".join(later for later, _ in parts[place + 1 : place + 3])
        if shift > 0 and part.strip() and len(parts) > 1:
            if (joined := _with_raised(text, part.strip(), following)) is None:
                return Shown(
                    Spoilt(whole, f"has a raised '{part.strip()}', which may be a footnote or a power: retype it")
                )
            remark = FOOTNOTE if joined == text else remark
            text = joined + " " * part.endswith(" ")
        elif shift < 0 and text[-1:].isdigit() and part[:1].isdigit():
            return Shown(Spoilt(whole, "has a lowered digit beside a number: type the value again"))
        else:
            text += part
    return Shown(re.sub(r"^\s*(?:->|[→>/])?\s*", "", text).rstrip() if remark == STRUCK_TEXT else text, remark)


def _splits_a_number(runs: list[tuple[str, Font]]) -> bool:
    """Of `1`, a struck-out `2` and `0`, nobody can tell whether 10 is meant."""
    marked = "".join("\0" if font.struck else text for text, font in runs)
    return bool(re.search("[0-9][.,]?\0+[.,]?[0-9]", marked))


def _with_raised(before: str, raised: str, after: str) -> str | None:
    """The text so far with the raised part as it is meant; None if that cannot be told."""
    if raised in ("2", "3") and _SQUARED_OR_CUBED.search(before):
        return before + raised.translate(_RAISED)
    if raised in ("o", "O", "0", "°") and re.match(r"\s?[CFRK]\b", after):
        return f"{before}°"
    if raised.isdigit() and re.match(r"[/⁄][0-9]", after):
        return f"{before.rstrip()} {raised}".lstrip()
    power = re.fullmatch("[-−+]?[0-9]{1,2}", raised)
    if power and _POWER_OF_TEN.search(before):
        return f"{_POWER_OF_TEN.sub('', before)}e{raised.replace('−', '-')}"
    could_be_power = power and raised != "1" and re.search(r"(?<![\w.,-])10$", before)
    if could_be_power or (before[-1:].isdigit() and re.match("[.,]?[0-9]", after)):
        return None
    if len(raised) <= _LONGEST_MARK and _MARK.fullmatch(raised):
        return before
    return None if before[-1:].isdigit() and raised[0].isdigit() else before + raised.translate(_RAISED)
