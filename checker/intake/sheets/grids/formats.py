"""What a cell's number format adds to its meaning."""

import datetime
import re
from functools import lru_cache
from typing import NamedTuple

from checker.intake.sheets.grids.grid import Cell, Formatted, Spoilt, number_text

BUILT_IN = {9: "0%", 10: "0.00%"}
"""Those of the formats that a workbook names only by number (ECMA-376) which change a meaning."""

UNCALCULATED = Spoilt(
    "=…", "is a formula without a saved result: open the workbook in a spreadsheet program, recalculate and save it"
)

_TOKENS = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|E[+-]|[0#?.,%/])|(.)', re.IGNORECASE)


class NumberFormat(NamedTuple):
    """The parts of a format that a reader of the sheet takes as part of the value."""

    before: str
    digits: int
    """To which leading zeros fill the number."""
    percent: bool
    after: str

    @property
    def has_meaning(self) -> bool:
        """False for a format that is only for looks."""
        return self.digits > 1 or self.percent or bool(re.search(r'[^\W\d]|[%"]', self.before + self.after))

    def applied(self, number: float) -> Formatted:
        """The number as this format shows it, though never rounded."""
        shown = float(number_text(number * 100)) if self.percent else number
        after = "%" + self.after if self.percent else self.after
        return Formatted(shown, after.strip(), f"{self.before}{number_text(shown).zfill(self.digits)}{after}".strip())


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat | None:
    """The meaning of a format code such as `0.0%`, `"PSV-"000` or `0 "barg"`; None if it is only for looks."""
    before = pattern = after = ""
    for quoted, escaped, placeholder, plain in _TOKENS.findall(code.split(";")[0]):
        if placeholder:
            pattern += placeholder
        elif pattern:
            after += quoted + escaped + plain
        else:
            before += quoted + escaped + plain
    meaning = NumberFormat(before, len(pattern) if re.fullmatch("0+", pattern) else 0, "%" in pattern, after)
    return meaning if pattern and meaning.has_meaning else None


def turned_into_date(moment: datetime.date | datetime.time | datetime.timedelta) -> Cell:
    """A date where none is expected was most often typed as `3/4` or `1-2`."""
    return Spoilt(str(moment), "is a date or time: format the cell as text and type the value again")


def truth_text(holds: object) -> str:
    """A TRUE or FALSE cell."""
    return "TRUE" if holds else "FALSE"
