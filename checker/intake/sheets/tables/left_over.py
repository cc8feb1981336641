"""The cells that no key takes. All are kept, and some say something of a device besides."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from checker.intake.sheets.grids.grid import LITERAL, Cell, text_of
from checker.intake.sheets.headings.bearing import bearing_in, bears
from checker.intake.sheets.headings.mapping import KEEP, advice
from checker.intake.sheets.headings.meaning import KEPT
from checker.intake.sheets.tables.account import withholding
from checker.intake.sheets.tables.cells import CellReader, bare_numbers
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.row import Row
from checker.intake.sheets.tables.stand_ins import Value, Values
from rules.engine.entered import STANDARD_ATMOSPHERE
from rules.physics.causes import cause_in_name
from rules.records.attributes import as_label
from rules.records.choices import is_open_air
from rules.records.quantities import parse_pressure, parse_share
from rules.records.spelling import ABSENT, TBD, Unreadable, quoted, tidy

SPARE_TAG = "a device whose tag says spare is a spare, and adds no capacity"
PAIR = (
    "a tag such as PSV-1A/B may be a pair, or one valve and its spare; one is credited. To credit both, give each a row"
)
FIRE = "a scenario that is named a fire and states 21 % is read as a fire"
GONE = "its status says that the device is gone. It is still judged, and the passes that need its capacity are withheld"

_SPARE = r"(?:installed |hot |cold |common )?(?:spare|stand[- ]?by|back[- ]?up)"
_SPARE_STATUS = re.compile(rf"(?i){_SPARE}(?: valve| psv| (?:for|to|of) .*| ?\(.*\))?")
_SPARE_TAG = re.compile(rf"(?i)(?<![a-z])(?<!no )(?<!with )(?<!\+ )(?<!& )(?<!and ){_SPARE}(?![a-z])")
_PAIR = re.compile(r"(?i)[0-9][ -]?[A-Z](?: ?[/&] ?[A-Z])+$")
_GONE = re.compile(
    r"(?i)\b(removed|deleted|demolished|decommissioned|abandoned|scrapped|retired|obsolete|blinded|blanked|isolated"
    r"|mothballed|inactive|future|cancell?ed|oos"
    r"|(out of|not in) (service|use)|not installed|in (store|storage|workshop))\b"
)
_FIRE_ACCUMULATION, _ROUNDING = 0.21, 1.02
_share = lru_cache(maxsize=256)(parse_share)
_OF_A_DISK = ("upstream_disk", "combination_factor")


class LeftOver:
    """The columns of one table that are kept as attributes. `tell` takes a notice and the row that it is about."""

    def __init__(
        self, readers: list[Reader], sheet: HeadedSheet, rows: list[int], mark: str, tell: Callable[[str, int], None]
    ) -> None:
        self.sheet, self.tell = sheet, tell
        self.readers = [reader for reader in readers if reader.label]
        self._descriptions = [reader for reader in readers if reader.key == "description"]
        self.withholding: set[int] = set()
        """The columns that have withheld passes in some row."""
        self._texts: dict[Cell, str] = {}
        self._hints: dict[int, CellReader] = {}
        for reader in (reader for reader in readers if reader.hint):
            largest = max(bare_numbers(sheet.cells(reader.position, rows)), default=0)
            reader.unit = reader.unit or "%" * (reader.hint == "overpressure" and largest >= 1)
            self._hints[reader.position] = CellReader(reader, sheet.mapping, mark, largest)

    def read(self, row: Row, earlier: Values | None) -> None:
        """Adds the row's cells to it. For a device, `earlier` is what its other rows have said."""
        cells = self.sheet.grid.rows[row.number]
        device = None if earlier is None else earlier | row.record
        for reader in self.readers:
            if reader.position < len(cells) and (text := self._text(cells[reader.position])):
                bearing = reader.bearing if reader.bearing and bears(reader.bearing, text) else ""
                if device is not None and not bearing and reader.note != KEPT:
                    bearing = (
                        self._hinted(reader, text, row, device)
                        if reader.hint
                        else self._remarked(reader, text, row, device)
                    )
                row.attributes[reader.label] = text
                if bearing:
                    row.unmapped[reader.label] = bearing
                    self.withholding.add(reader.position)
        for reader in self._descriptions if device is not None and "description" in row.record else ():
            if bearing := self._remarked(reader, row.record["description"].text, row, (device or {}) | row.record):
                row.unmapped[as_label(reader.heading) or "Description"] = bearing
        if device is not None and (tag := row.record.get("tag")) and not tag.text.startswith(LITERAL):
            if "role" not in device and "role" not in row.record and says_spare(tag.text):
                row.record["role"] = tag._replace(text="spare")
                self.tell(SPARE_TAG, row.number)
            elif _PAIR.search(tag.text):
                self.tell(PAIR, row.number)

    def _text(self, cell: Cell) -> str:
        if (text := self._texts.get(cell)) is None:
            text = tidy(text_of(cell))
            text = self._texts[cell] = "" if ABSENT.fullmatch(text.casefold()) else text.removeprefix(LITERAL)
        return text

    def _remarked(self, reader: Reader, text: str, row: Row, device: Values) -> str:
        bearing = "" if text.startswith(LITERAL) else bearing_in(text)
        if not bearing or ("role" in device if bearing == "spare" else any(key in device for key in _OF_A_DISK)):
            return ""
        key = "Role" if bearing == "spare" else "Upstream disk or Combination factor"
        self.tell(
            f"a text under {quoted(reader.heading)} may change a verdict ({bearing}), so the passes that it could move "
            f"are withheld; add a column {key}, or {advice('columns', reader.heading, KEEP)}",
            row.number,
        )
        return bearing

    def _hinted(self, reader: Reader, text: str, row: Row, device: Values) -> str:
        """What the cell still bears on, once all that is certain has been taken from it."""
        if reader.hint == "status":
            return self._status(reader, text, row, device)
        if reader.hint == "quantity":
            if not bears("quantity", text):
                return ""
            self.tell(
                f"by {quoted(reader.heading)} a row stands for several valves, of which some may be spares. One is "
                "credited, and passes in its header are withheld; give each valve a row of its own",
                row.number,
            )
            return "quantity"
        with suppress(Unreadable):
            unit = "" if reader.units_at is None else self.sheet.grid.cell(row.number, reader.units_at)
            reading = self._hints[reader.position].read(self.sheet.grid.cell(row.number, reader.position), unit)[0]
            settle = _take_overpressure if reader.hint == "overpressure" else _is_total_covered
            if not reading or settle(self._value(reading, reader, row), row.part, device):
                return ""
        bearing = "overpressure" if reader.hint == "overpressure" else "back pressure"
        if not bears(bearing, text):
            return ""
        self.tell(withholding(reader.heading, bearing, []), row.number)
        return bearing

    def _status(self, reader: Reader, text: str, row: Row, device: Values) -> str:
        status = _status_in(reader.heading, text)
        if status == "spare":
            if "role" not in device:
                row.record["role"] = self._value("spare", reader, row)
            return "" if (device | row.record)["role"].text == "spare" else "spare"
        if status == "gone":
            self.tell(GONE, row.number)
            return "out of service"
        if status == "unclear" and "role" not in device:
            self.tell(withholding(reader.heading, "spare", []), row.number)
            return "spare"
        return self._remarked(reader, text, row, device)

    def _value(self, text: str, reader: Reader, row: Row) -> Value:
        grid = self.sheet.grid
        return Value(
            text, (grid.place(row.number, reader.position), self._text(grid.cell(row.number, reader.position)))
        )


@lru_cache(maxsize=1024)
def _status_in(heading: str, text: str) -> str:
    """`spare`, `gone`, `unclear` under a heading that asks whether it is a spare, or else empty."""
    asks = re.search(rf"(?i)^(is )?{_SPARE}\W*(\(|$)", heading)
    if _SPARE_STATUS.fullmatch(text) or (asks and re.fullmatch("(?i)y|yes|x|true", text)):
        return "spare"
    return "gone" if _GONE.search(text) else "unclear" if asks and bears("spare", text) else ""


def says_spare(tag: str) -> bool:
    """Whether a tag says that its device is a spare, as `PSV-1 (Spare)` does."""
    return bool(_SPARE_TAG.search(tag))


def settle_fire(scenario: Values) -> bool:
    """Whether a scenario's name and its accumulation together state a fire, which is then noted in it."""
    name, stated = scenario.get("name"), scenario.get("accumulation") or scenario.get("overpressure_limit")
    if "fire" in scenario or not (name and stated) or cause_in_name(name.text) != "fire":
        return False
    with suppress(Unreadable):
        if abs(parse_share(stated.source[1] if "%" in stated.source[1] else stated.text) - _FIRE_ACCUMULATION) < 1e-6:
            scenario["fire"] = stated._replace(text="yes")
    return "fire" in scenario


def _take_overpressure(stated: Value, scenario: Values, device: Values) -> bool:
    """An overpressure is reckoned from the set pressure. Only what it comes to above the MAWP is an accumulation."""
    if not scenario or scenario.keys() & {"accumulation", "overpressure_limit"}:
        return True
    if stated.text == TBD:
        scenario["accumulation"] = stated
        return True
    if not 0 < (overpressure := _share(stated.text)) < 1:
        return False
    accumulation = 0.0 if "mawp" in device else overpressure
    with suppress(Unreadable, KeyError, ZeroDivisionError):
        accumulation = round(
            (1 + overpressure) * _gauge(device["set_pressure"].text) / _gauge(device["mawp"].text) - 1, 6
        )
    if 0 < accumulation < 1:
        scenario["accumulation"] = Value(f"{accumulation:g}", (stated.source[0], stated.text))
    if "mawp" not in device or "accumulation" not in scenario:
        scenario["overpressure_limit"] = stated
    return True


def _is_total_covered(total: Value, scenario: Values, device: Values) -> bool:
    """Whether the parts of the back pressure that the row gives add up to its total."""
    parts = (
        scenario.get("built_up_back_pressure"),
        *(device.get(f"{part}_back_pressure") for part in ("superimposed", "variable")),
    )
    return _gauge(total.text) <= _ROUNDING * sum(
        _gauge(part.text) for part in parts if part and not is_open_air(part.text)
    )


@lru_cache(maxsize=4096)
def _gauge(level: str) -> float:
    pressure, reference = parse_pressure(level)
    return pressure - STANDARD_ATMOSPHERE if reference == "absolute" else pressure
