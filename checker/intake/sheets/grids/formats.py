"""What a cell's number format adds to its meaning."""

import datetime
import operator
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from checker.intake.sheets.grids.grid import Cell, Formatted, Spoilt, number_text

BUILT_IN = {9: "0%", 10: "0.00%"}
"""Those of the formats that a workbook names only by number (ECMA-376) which change a meaning."""

UNCALCULATED = Spoilt(
    "=…", "is a formula without a saved result: open the workbook in a spreadsheet program, recalculate and save it"
)
IS_A_DATE = "is a date or time: format the cell as text and type the value again"
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}

_TOKENS = re.compile(
    r'"(?P<text>[^"]*)"|\\(?P<escaped>.)|[_*].|\[(?P<sign><>|[<>]=?|=) ?(?P<bound>-?[0-9]*\.?[0-9]+(?:E[-+]?[0-9]+)?)\]'
    r"|\[\$(?P<currency>[^-\]]*)[^\]]*\]|\[[^\]]*\]|(?P<digit>General|E[+-]|[0#?.,%/;@])|(?P<plain>.)",
    re.IGNORECASE,
)
_PLACES = ("0", "#", "?", "general")
_NOT_SHOWN = "is not the number that the cell's format shows: give the cell a plain number format"


class _Section(NamedTuple):
    """How a format shows the numbers that meet one condition."""

    condition: tuple[str, float] | None
    before: str = ""
    body: tuple[str, ...] = ()
    """The places for digits, and any text between them, which starts with a quotation mark."""
    after: str = ""
    scale: float = 1.0

    @property
    def has_meaning(self) -> bool:
        """False for a section that is only for looks."""
        is_worded = re.search(r"""[\w%"']""", self.before + self.after)
        return bool(is_worded or self.scale != 1 or self._digits > 1 or self._is_broken_up)

    @property
    def _digits(self) -> int:
        return len(self.body) if set(self.body) == {"0"} else 0

    @property
    def _is_broken_up(self) -> bool:
        return "/" not in self.body and any(part[0] == '"' and part[1:].strip() for part in self.body)

    def applied(self, number: float) -> Cell:
        if not self.body:
            words = (self.before + self.after).strip()
            if re.search(r"[\w?]", words):
                return words
            return number if number == 0 else Spoilt(number_text(number), _NOT_SHOWN)
        if not self.has_meaning:
            return number
        shown = float(number_text(number * self.scale))
        if self._is_broken_up:
            return self._filled(shown)
        before = self.before.removeprefix("-") if number < 0 else self.before
        text = f"{before}{number_text(shown).zfill(self._digits)}{self.after}".strip()
        if re.search(r"(^-|[0-9.])$", before) or re.match(r"[.,]?[0-9]", self.after):
            return text
        return Formatted(shown, self.after.strip(" )") if "(" in before else self.after.strip(), text)

    def _filled(self, number: float) -> Cell:
        """A format such as `00"-PSV-"000` deals the digits out from the right."""
        if "." in self.body or number < 0 or not number.is_integer():
            return Spoilt(number_text(number), _NOT_SHOWN)
        digits, shown = list(f"{number:.0f}"), ""
        for part in reversed(self.body):
            if part[0] == '"':
                shown = part[1:] + shown
            elif part in _PLACES:
                shown = (digits.pop() if digits else "0" * (part == "0")) + shown
        return f"{self.before}{''.join(digits)}{shown}{self.after}".strip()


class NumberFormat(NamedTuple):
    """The parts of a format that a reader of the sheet takes as part of the value."""

    sections: tuple[_Section, ...]

    def applied(self, number: float) -> Cell:
        """The number as this format shows it, though never rounded."""
        for section in self.sections:
            if not section.condition or COMPARISONS[section.condition[0]](number, section.condition[1]):
                return section.applied(number)
        return Spoilt(number_text(number), _NOT_SHOWN)


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat | None:
    """The meaning of a format code such as `0.0%`, `"PSV-"000` or `0.0," t/h"`; None if it is only for looks."""
    parts: list[list[re.Match[str]]] = [[]]
    for token in _TOKENS.finditer(code):
        if token["digit"] == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = [_section(tokens) for tokens in parts[:3] if not any(token["digit"] == "@" for token in tokens)]
    # Without conditions of their own, the sections are for positive numbers, negative ones and zero.
    usual = {2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}.get(len(sections), [])
    for place, condition in enumerate(usual):
        sections[place] = sections[place]._replace(condition=sections[place].condition or condition)
    hides_numbers = len(parts) > 1 and any(not section.body for section in sections[:2])
    return NumberFormat(tuple(sections)) if hides_numbers or any(each.has_meaning for each in sections) else None


def _section(tokens: list[re.Match[str]]) -> _Section:
    condition = next(((token["sign"], float(token["bound"])) for token in tokens if token["sign"]), None)
    parts = [
        token["digit"].lower() if token["digit"] else f'"{text}'
        for token in tokens
        if (text := token["text"] or token["escaped"] or token["currency"] or token["plain"] or token["digit"])
    ]
    places = [place for place, part in enumerate(parts) if part in _PLACES]
    start, end = (places[0], places[-1] + 1) if places else (0, 0)
    start -= start > 0 and parts[start - 1] == "."
    thousands = 0
    while places and parts[end : end + 1] in (["."], [","]):
        thousands += parts[end] == ","
        end += 1
    # A comma just before the decimal point scales too.
    thousands += sum(
        map(len, re.findall(r",+(?=\.)", "".join(p for p in parts[start : end - thousands] if p[0] != '"')))
    )
    before, after = ("".join(part.removeprefix('"') for part in side) for side in (parts[:start], parts[end:]))
    if "%" in parts[:start]:
        before, after = before.replace("%", ""), f"%{after}"
    return _Section(condition, before, tuple(parts[start:end]), after, 100.0 ** parts.count("%") / 1000.0**thousands)


def turned_into_date(moment: datetime.date | datetime.time | datetime.timedelta) -> Cell:
    """A date where none is expected was most often typed as `3/4` or `1-2`."""
    return Spoilt(str(moment).removesuffix(" 00:00:00"), IS_A_DATE)


def truth_text(holds: object) -> str:
    """A TRUE or FALSE cell."""
    return "TRUE" if holds else "FALSE"
