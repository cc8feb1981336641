"""Each register in fixtures/published/cases gives the verdicts that stand beside it."""

import csv

import pytest

from tests.rules.judged import judge
from validation.page import PAGE, page
from validation.table import PUBLISHED


@pytest.mark.parametrize("register", sorted((PUBLISHED / "cases").rglob("*.yaml")), ids=lambda path: path.stem)
def test_case(register):
    judged = judge(register.read_text(encoding="utf-8"))
    with register.with_suffix(".expected.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        found = getattr(judged(row["rule"], row["tag"], row["scenario"], row["where"]), row["field"])
        low, is_range, high = row["expected"].partition("..")
        assert float(low) <= found <= float(high) if is_range else found in row["expected"].split("|"), row


def test_the_validation_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run: python -m validation"
