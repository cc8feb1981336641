"""The manual's worked example, through the command line."""

import json
from pathlib import Path

import pytest

from checker.intake import read_files
from tests.checker.sheets.files import at

FIXTURES = Path(__file__).parents[3] / "fixtures"
REGISTER, MAPPING = FIXTURES / "untidy-register.xlsx", FIXTURES / "untidy-mapping.yaml"


@pytest.fixture(scope="module")
def records():
    return {record["tag"]: record for record in read_files([REGISTER], mapping=MAPPING).records}


@pytest.mark.parametrize(
    ("tag", "path", "expected"),
    [
        ("PSV-101", "set_pressure.gauge", 10e5),
        ("PSV-101", "blowdown.share", 0.07),
        ("PSV-101", "scenarios.2.required_flow", 2950 / 3600),
        ("PSV-101", "scenarios.2.fire", True),
        ("PSV-101", "scenarios.2.built_up_back_pressure", 0.35e5),
        ("PSV-102", "mawp.gauge", 250 * 6894.757),
        ("PSV-102", "scenarios.1.required_flow", 21500 * 0.45359237 / 3600),
        ("PSV-102", "inlet.1.fittings", {"elbow-90": 4}),
        ("PSV-102", "discharges_to", "Flare"),
        ("PSV-103", "size", "1E2"),
        ("PSV-103", "inlet.1.size", "1.5 in"),
        ("TRV-201", "set_pressure.gauge", 12.5 * 98066.5),
        ("TRV-201", "scenarios.1.fluid.density", 0.99 * 999),
        ("PSV-202", "scenarios.1.required_flow", None),
    ],
)
def test_each_untidy_cell_is_read(records, tag, path, expected):
    assert at(records[tag], path) == pytest.approx(expected)


def test_it_gives_verdicts_at_the_first_try(cli):
    verdicts = json.loads(cli("check", REGISTER, "--json").stdout)["verdicts"]
    assert {verdict["tag"] for verdict in verdicts} == {"PSV-101", "PSV-102", "PSV-103", "TRV-201", "PSV-202"}
    # PSV-103 is set at 16 barg on a vessel designed for 14.5.
    assert [v["tag"] for v in verdicts if (v["rule"], v["status"]) == ("set-pressure", "fail")] == ["PSV-103"]


def test_a_dry_run_shows_the_columns_and_stores_nothing(cli):
    assert "set_pressure in Bar G" in cli("import", REGISTER, "--dry-run").stdout
    assert "5 new" in cli("import", REGISTER).stdout
