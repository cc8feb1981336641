"""An empty workbook to fill in. Its examples stand on a sheet that is never imported."""

from importlib import resources

import yaml

from checker.exporting.layout import register_tables
from reports.workbook import Field, Table, workbook
from reports.workbook.tables import Cell

_GUIDE = (
    (
        "Start",
        "Fill in Devices, Scenarios and Pipes, and any other sheet that applies. Only the tag is required.",
    ),
    (
        "Check",
        "Run: reliefcheck check THIS-FILE.xlsx. To see how it is read without storing it, use import --dry-run.",
    ),
    (
        "Units",
        "A bare number is in the unit of its heading. Change the heading, or type another unit after the number.",
    ),
    ("Pressures", "A pressure level says gauge or absolute: barg, bara, psig, psia, kPag."),
    ("Not known", "Leave the cell empty, or type TBD. The verdict then names what is missing. Never type 0 instead."),
    ("Scenarios", "A row for each, with the tag of its device. Give a fluid's name, or else its phase and properties."),
    ("Fire", "Only yes under Fire, or the checklist cause fire, gives a scenario the 21 % accumulation."),
    ("Pipes", "A row for each run of one bore, in the order of flow. Fittings read elbow-90-lr: 2; tee-run: 1."),
    ("Equipment", "A row for each vessel or other item. A device protects the item whose tag it has under Protects."),
    ("Causes", "A row for each item. Under each cause that no scenario answers, say why it is not credible."),
    ("Tests", "A row for each test of a device. Write the date as 2021-04-03, or as a spreadsheet date."),
    ("Help", "Select a heading to see what it means. The sheet Examples shows filled rows, and is never imported."),
    ("More keys", "reliefcheck template --all-keys writes a column for every input."),
)


def template_workbook(system: str = "si", every_key: bool = False) -> bytes:
    """The template, in `si` or `us` units, with the usual keys or with all."""
    guide = Table("Guide", [Field("Topic"), Field("How to fill in this workbook", wraps=True)], _GUIDE, listing=False)
    return workbook("Relief register", [guide, *register_tables({}, system, every_key), _examples()])


def example_tables() -> list[Table]:
    """A small register on the template's sheets."""
    text = resources.files(__package__).joinpath("examples.yaml").read_text(encoding="utf-8")
    return register_tables(yaml.load(text, yaml.BaseLoader))[:-1]


def _examples() -> Table:
    rows: list[list[Cell]] = []
    headings = set()
    for table in example_tables():
        headings.add(len(rows))
        rows += [[table.name, *(field.heading for field in table.fields)], *([None, *row] for row in table.rows), []]
    fields = [Field("Examples: not imported"), *[Field("", "General")] * max(map(len, rows))]
    return Table("Examples", fields, rows, listing=False, heading_rows=frozenset(headings))
