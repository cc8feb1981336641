"""The mapping file."""

import re

import pytest

from tests.checker.sheets.files import Page, at, faults, only, read

DOUBTFUL = [["Tag", "Size", "Flow (kg/h)"], ["PSV-1", "J", 3600]]


@pytest.mark.parametrize("heading", ["Flow (kg/h)", "Flow, #/hr", "Capacity: kg/h", "Rate (owner's)"])
def test_each_line_that_a_message_offers_settles_the_matter(heading):
    rows = [["Tag", "Size", heading], ["PSV-1", "J", "1 kg/s"]]
    offers = re.findall(r"`('.*?)`", faults(rows)[0].message)
    records = [only(rows, mapping=f"columns:\n  {offer}\n") for offer in offers]
    assert [(at(record, "scenarios") or [{}])[0].keys() - {"name"} for record in records] == [
        {"required_flow"},
        {"rated_flow"},
        set(),
    ]


@pytest.mark.parametrize(
    "line", ["FLOW (KG/H): rated_flow", "Flow: Rated Capacity", "column C: rated_flow", "Register column C: rated_flow"]
)
def test_a_column_is_named_by_heading_or_letter_and_keeps_its_unit(line):
    assert at(only(DOUBTFUL, form="xlsx", mapping=f"columns:\n  {line}"), "scenarios.1.rated_flow") == 1


def test_a_register_in_another_language_is_read_through_one_file():
    mapping = """
columns:
  Ventil: tag
  Druck: set_pressure (barg)
  Bauart: type
  Fall: scenario
  Menge: required_flow (kg/h)
sheets:
  Alt: ignore
cells:
  Faltenbalg: bellows
  offen: TBD
fire_scenarios: [Brand]
decimal_mark: ","
"""
    headings = ["Ventil", "Druck", "Bauart", "Fall", "Menge", "MAWP"]
    pages = (
        Page([headings, ["SV-1", 10, "Faltenbalg", "BRAND", "3.600", "offen"]]),
        Page([headings, ["SV-1", 9]], "Alt"),
    )
    assert only(*pages, form="ods", mapping=mapping) == {
        "kind": "device",
        "tag": "SV-1",
        "type": "bellows",
        "set_pressure": {"gauge": 10e5},
        "scenarios": [{"name": "BRAND", "fire": True, "required_flow": 1}],
        "unknown": ["mawp"],
    }


def test_the_mapping_says_what_a_sheet_lists_even_a_hidden_one():
    pages = Page([["Notes"]], "Cover"), Page([["Tag", "Size"], ["H-1", 8]], "Network", hidden=True)
    assert read(*pages, form="xlsx", mapping="sheets: {Network: headers}").records[0]["kind"] == "header"


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ("colums: {}", "did you mean columns?"),
        ("columns: [a]", "name: meaning"),
        ("columns:\n  Flow: required_flwo", "did you mean required_flow?"),
        ("columns:\n  column C: required_flwo", "did you mean required_flow?"),
        ("columns:\n  Flow: required_flow (furlongs)", "no key"),
        ("columns:\n  a: b: c", "line 2: not valid YAML"),
        ("sheets: {Register: device}", "did you mean devices?"),
        ("fire_scenarios: Fire", "must be a list"),
        ("decimal_mark: comma", "decimal_mark must be"),
        ("- a", "start with a section"),
        ("[" * 5000, "nest"),
    ],
    ids=range(11),
)
def test_a_bad_mapping_names_its_fault(mapping, cause):
    assert cause in faults(DOUBTFUL, mapping=mapping)[0].message
