"""What a sheet lists: told by the mapping, by its name, or by its headings."""

import re
from typing import NamedTuple

from checker.intake.sheets.headings.mapping import IGNORE, Mapping, folded
from checker.intake.sheets.headings.meaning import meaning_of
from checker.intake.sheets.headings.vocabulary import EXCLUDED, SCENARIO, SIDES, TEST, tables
from checker.intake.sheets.headings.words import in_order
from rules.kinds import KINDS, LISTS

_TABLES_OF_PARTS = {"scenarios": "device", "pipes": "pipe", "tests": "test", "causes": "cause"}
_ROLES_OF_PARTS = {SCENARIO: "scenarios", "inlet.*.": "pipes", TEST: "tests", EXCLUDED: "causes"}
_OTHER_TITLES = {"site": "site"} | dict.fromkeys(("example", "examples", "guide", "instructions", "choices"), IGNORE)
_ONLY_OF_EQUIPMENT = re.compile("shape|heads|liquid_level|wetted_area|fire_zone|elevation|drainage")
_FEWEST_CAUSES = 3
_NOT_OF_A_DEVICE = re.compile("schedule|diameter|wall|length|outlet_pressure|upstream|tubes|shell|peak|relieved|side")
_IDLE_WORDS = ("list", "register", "sheet", "table", "relief", "and")


class Role(NamedTuple):
    """`name` is one of the mapping's kinds of sheet. A sheet of pipes may be all of one `side`."""

    name: str
    side: str = ""

    @property
    def table(self) -> str:
        """The table whose headings the sheet has. Scenarios are those of devices, unless a row's tag is a line's."""
        return _TABLES_OF_PARTS.get(self.name) or LISTS[self.name]


def _plain(title: str) -> str:
    return " ".join(word for word in in_order(title) if word not in _IDLE_WORDS)


def named_role(title: str, mapping: Mapping) -> str:
    """The role that the mapping or the sheet's own name gives it; empty if neither does."""
    name = _plain(title)
    pages = ((kind, page) for kind in KINDS.values() for page in kind.pages)
    roles = _OTHER_TITLES | {
        _plain(each): _ROLES_OF_PARTS.get(page.part, kind.list_name)
        for kind, page in pages
        for each in (page.name, *page.titles.split("|"))
        if _plain(each)
    }
    # Headings make one word of `line` and `pipe`, but a line list is no list of inlets and outlets.
    of_lines = name == "pipe" and "line" in title.casefold()
    return mapping.sheets.get(folded(title)) or ("lines" if of_lines else roles.get(name, ""))


def role_of(title: str, headings: list[str], mapping: Mapping) -> Role:
    """The role of a sheet that has these headings."""
    keys = {table: _keys(headings, table, mapping) for table in tables()}
    sides = [side for side in SIDES if side in " ".join(in_order(title)).replace("tailpipe", "outlet")]
    side = sides[0] if len(sides) == 1 else ""
    name = named_role(title, mapping)
    if folded(title) in mapping.sheets:
        return Role(name, side)
    if name == "tests" and not any(key.startswith(SCENARIO) or key == "mawp" for key in keys["device"]):
        return Role(name)
    if "set_pressure" in keys["device"]:
        return Role("devices")
    if name in ("", "scenarios") and "tag" in keys["cause"] and _holds_causes(keys["cause"], keys["equipment"]):
        return Role("causes")
    if not name and _holds_tests(keys["test"], keys["device"]):
        return Role("tests")
    has_sides = side or "side" in keys["pipe"]
    if name == "pipes" and not has_sides and any(key.startswith(SIDES) for key in keys["device"]):
        return Role("scenarios")
    if name not in ("", "site", IGNORE):
        return Role(name, side)
    candidates = [table for table in (*KINDS, "pipe") if table == "device" or _is_telling(table, keys)]
    best = max(
        (table for table in candidates if table != "pipe" or has_sides), key=lambda t: ("tag" in keys[t], len(keys[t]))
    )
    return Role("pipes" if best == "pipe" else KINDS[best].list_name, side)


def _holds_causes(keys: set[str], of_equipment: set[str]) -> bool:
    is_matrix = sum(key.startswith(EXCLUDED) for key in keys) >= _FEWEST_CAUSES
    return (is_matrix or {"cause", "credible", "reason"} <= keys) and not of_equipment & {"mawp", "diameter"}


def _holds_tests(keys: set[str], of_a_device: set[str]) -> bool:
    """Whether it has the results of tests, and nothing of a device but what a test sheet repeats."""
    others = {key for key in of_a_device if not key.startswith(TEST)} - {
        "tag",
        "test_interval",
        "serial_number",
        "status",
    }
    return f"{TEST}date" in keys and bool(keys & {f"{TEST}result", f"{TEST}as_received_pressure"}) and not others


def _is_telling(table: str, keys: dict[str, set[str]]) -> bool:
    """Whether the keys rule out a list of devices, which has sizes, flows and operating pressures too."""
    telling = _ONLY_OF_EQUIPMENT if table == "equipment" else _NOT_OF_A_DEVICE
    return "tag" not in keys["device"] or any(map(telling.search, keys[table]))


def _keys(headings: list[str], table: str, mapping: Mapping) -> set[str]:
    found = filter(None, (meaning_of(heading, table, mapping) for heading in headings))
    # A doubtful heading of a device still shows that the sheet may list devices.
    return {
        m.key or str(m.doubts)
        for m in found
        if m.key or (m.doubts and table == "device" and "inlet" not in m.doubts[0])
    }
