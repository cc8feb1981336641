"""What a sheet lists: told by the mapping, by its name, or by its headings."""

import re
from typing import NamedTuple

from checker.intake.sheets.headings.mapping import IGNORE, Mapping, folded
from checker.intake.sheets.headings.meaning import meaning_of
from checker.intake.sheets.headings.vocabulary import KINDS, SIDES
from checker.intake.sheets.headings.words import in_order

_NAMES = {
    "devices": "valve",
    "scenarios": "scenario|valve scenario|pipe scenario",
    "pipes": "pipe|valve pipe|inlet|outlet|inlet pipe|outlet pipe|inlets|outlets|tailpipes|inlet outlet pipe",
    "lines": "lines|process lines|process pipe",
    "headers": "header|headers|flare header|flare headers|flare network",
    "exchangers": "exchanger|heat exchanger",
    "site": "site",
    IGNORE: "example|examples|guide|instructions|choices",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split("|")}
_NOT_OF_A_DEVICE = re.compile("schedule|diameter|wall|length|outlet_pressure|upstream|tubes|shell|peak|relieved|side")
_IDLE_WORDS = ("list", "register", "sheet", "table", "relief", "and")


class Role(NamedTuple):
    """`name` is one of the mapping's kinds of sheet. A sheet of pipes may be all of one `side`."""

    name: str
    side: str = ""

    @property
    def table(self) -> str:
        """The table whose headings the sheet has. Scenarios are those of devices, unless a row's tag is a line's."""
        return "device" if self.name == "scenarios" else self.name.removesuffix("s")


def named_role(title: str, mapping: Mapping) -> str:
    """The role that the mapping or the sheet's own name gives it; empty if neither does."""
    name = " ".join(word for word in in_order(title) if word not in _IDLE_WORDS)
    # Headings make one word of `line` and `pipe`, but a line list is no list of inlets and outlets.
    of_lines = name == "pipe" and "line" in title.casefold()
    return mapping.sheets.get(folded(title)) or ("lines" if of_lines else _ROLES.get(name, ""))


def role_of(title: str, headings: list[str], mapping: Mapping) -> Role:
    """The role of a sheet that has these headings."""
    keys = {table: _keys(headings, table, mapping) for table in (*KINDS, "pipe")}
    sides = [side for side in SIDES if side in " ".join(in_order(title)).replace("tailpipe", "outlet")]
    side = sides[0] if len(sides) == 1 else ""
    name = named_role(title, mapping)
    if folded(title) in mapping.sheets:
        return Role(name, side)
    if "set_pressure" in keys["device"]:
        return Role("devices")
    has_sides = side or "side" in keys["pipe"]
    if name == "pipes" and not has_sides and any(key.startswith(SIDES) for key in keys["device"]):
        return Role("scenarios")
    if name not in ("", "site", IGNORE):
        return Role(name, side)
    candidates = [table for table in keys if table == "device" or _is_telling(keys[table], keys["device"])]
    best = max(
        (table for table in candidates if table != "pipe" or has_sides), key=lambda t: ("tag" in keys[t], len(keys[t]))
    )
    return Role(f"{best}s", side)


def _is_telling(keys: set[str], of_a_device: set[str]) -> bool:
    """Whether the keys rule out a list of devices, which has sizes, flows and operating pressures too."""
    return "tag" not in of_a_device or any(map(_NOT_OF_A_DEVICE.search, keys))


def _keys(headings: list[str], table: str, mapping: Mapping) -> set[str]:
    found = filter(None, (meaning_of(heading, table, mapping) for heading in headings))
    # A doubtful heading of a device still shows that the sheet may list devices.
    return {
        m.key or str(m.doubts)
        for m in found
        if m.key or (m.doubts and table == "device" and "inlet" not in m.doubts[0])
    }
