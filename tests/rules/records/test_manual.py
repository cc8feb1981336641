"""The manual's pages on records and profiles say what the code does."""

import re

import pytest

from checker.intake import IntakeError, read_bytes
from rules.profiles.company import load_profile
from rules.records.units import is_unit
from scripts.reference_tables import DOCS, PAGES, TABLE, models, refreshed

RECORDS = (DOCS / "records.md").read_text("utf-8")


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", page, re.DOTALL)[1]


@pytest.mark.parametrize("page", PAGES)
def test_the_tables_are_current(page):
    assert (DOCS / page).read_text("utf-8") == refreshed(page), "run: python -m scripts.reference_tables"


def test_every_model_has_a_table():
    marks = (mark for page in PAGES for mark in TABLE.finditer((DOCS / page).read_text("utf-8")))
    assert set(models()) <= {name for mark in marks for name in mark[2].split()}


def test_the_listed_units_are_read():
    section = RECORDS.partition("## Quantities")[2].partition("###")[0]
    rows = re.findall(r"^\| ([a-z ]+) \|(.*)$", section, re.MULTILINE)
    listed = [(unit, dimension) for dimension, units in rows for unit in re.findall("`(.+?)`", units)]
    assert listed and [entry for entry in listed if not is_unit(*entry)] == []


def test_the_example_register_is_read_and_its_faults_are_as_shown():
    register = example(RECORDS, "yaml")
    assert len(read_bytes([("plant.yaml", register.encode())]).records) == 2
    faulty = register.replace("150 psig", "150 psi", 1).replace("length: 0.5", "lenght: 0.5")
    with pytest.raises(IntakeError) as raised:
        read_bytes([("plant.yaml", faulty.encode())])
    assert f"{raised.value}\n" == example(RECORDS, "text")


def test_the_example_profile_is_read(tmp_path):
    (tmp_path / "acme.toml").write_text(example((DOCS / "profiles.md").read_text("utf-8"), "toml"))
    assert load_profile(tmp_path / "acme.toml")["values"]["momentum_limit_gas"] == 150_000
