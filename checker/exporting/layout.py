"""The sheets of a register's workbook, and which keys each has."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from checker.exporting.columns import Flat, column, flattened, literal
from checker.intake.sheets.headings.vocabulary import SCENARIO, SIDES
from checker.intake.sheets.tables.gathering import NONE
from checker.intake.sheets.tables.rows import could_be_misread
from reports.workbook import Field, Table
from rules.records.keys import Key, keys_of

_SIDE = Key("side", "choice", SIDES, "Which side of the device. List each side's pipes in the order of flow.", (), "")
_FLUID = "fluid.name fluid.phase fluid.molar_mass fluid.k fluid.z fluid.density fluid.viscosity"
_PIPE = "size schedule length loss_k fittings"
_EXCHANGER_SIDE = "fluid.name pressure temperature wall length design_pressure test_pressure"


class Page(NamedTuple):
    """A sheet: the kind of record and the `part` of it that a row holds, and the keys that always get a column."""

    name: str
    kind: str
    part: str
    usual: str

    def possible_keys(self) -> list[Key]:
        """Every key that the sheet can hold, by its path within the part."""
        tag, *others = keys_of(self.kind)
        own = [
            key._replace(path=path)
            for key in others
            if key.path.startswith(self.part) and "*" not in (path := key.path.removeprefix(self.part))
        ]
        return [tag, _SIDE, *own] if self.name == "Pipes" else [tag, *own]


PAGES = (
    Page(
        "Devices",
        "device",
        "",
        "plant_unit description protects type size set_pressure cold_set_pressure superimposed_back_pressure mawp "
        "role blowdown discharges_to",
    ),
    Page("Scenarios", "device", SCENARIO, f"name event fire required_flow rated_flow temperature {_FLUID}"),
    Page("Pipes", "device", "inlet.*.", f"side name {_PIPE}"),
    Page("Headers", "header", "", f"plant_unit description {_PIPE} discharges_to outlet_pressure"),
    Page("Lines", "line", "", "plant_unit description service size schedule length"),
    Page(
        "Line scenarios",
        "line",
        SCENARIO,
        f"name flow pressure temperature upstream_pressure upstream_temperature {_FLUID}",
    ),
    Page(
        "Exchangers",
        "exchanger",
        "",
        "plant_unit description relieved_by tubes.outside_diameter tubes.count shell.inside_diameter "
        "shell.tensile_strength shell.joint_efficiency shell.corrosion_allowance "
        + " ".join(f"{side}.{name}" for side in ("tubes", "shell") for name in _EXCHANGER_SIDE.split()),
    ),
)


def register_tables(register: Mapping[str, Any], system: str = "si", every_key: bool = False) -> list[Table]:
    """A register, as YAML would hold it, on its sheets. `system` gives the unit of a column that has no value."""
    tags = Counter(
        record["tag"].casefold() for page in PAGES if not page.part for record in register.get(f"{page.kind}s", ())
    )
    tables = []
    for page in PAGES:
        rows = [row for record in register.get(f"{page.kind}s", ()) for row in _rows(page, record, tags)]
        wanted = {"tag", *page.usual.split()}.union(*rows)
        columns = [
            column(key, page.part, [row.get(key.path) for row in rows], system)
            for key in page.possible_keys()
            if key.path in wanted or (every_key and not {"gas", "liquid"} & set(key.path.split(".")))
        ]
        cells = list(zip(*(cells for _, cells in columns), strict=True))
        tables.append(Table(page.name, [field for field, _ in columns], cells))
    site = [("Site", literal(register.get("site", ""))), ("Atmosphere", register.get("atmosphere"))]
    hint = "The site's name, and its atmospheric pressure with a unit if that is not 101.325 kPa."
    return [*tables, Table("Site", [Field("Setting"), Field("Value", hint=hint)], site, listing=False)]


def _rows(page: Page, record: Mapping[str, Any], tags: Counter[str]) -> Iterator[Flat]:
    tag = record["tag"]
    alone = record.keys() <= {"tag", "scenarios", *SIDES}
    owner = {"tag": literal(tag, tags[tag.casefold()] > 1 or could_be_misread(tag, alone))}
    if not page.part:
        yield flattened({key: value for key, value in record.items() if key not in ("scenarios", *SIDES)}) | owner
    elif page.part == SCENARIO:
        yield from (owner | flattened(scenario) for scenario in record.get("scenarios", ()))
    else:
        for side in (side for side in SIDES if side in record):
            yield from (owner | {"side": side} | flattened(pipe) for pipe in record[side] or [{"size": NONE}])
