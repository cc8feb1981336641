"""The calculation sheets behind a record's logged verdicts."""

from typing import NamedTuple

from checker.issuing.of_run import run_evidence
from checker.site import Site
from reports.calculation import CalculationSheet, Text, calculation_sheets, in_reading_order
from reports.catalogue import known_rule
from reports.coverage import notices
from reports.shown_state import Reading, reading_of
from reports.wording import listed
from rules.errors import BadInput


class Explanation(NamedTuple):
    """Sheets of one record from one run. `notices` say whether the register has moved since."""

    reading: Reading
    sheets: list[CalculationSheet]
    notices: list[str]


def explain(
    site: Site,
    tag: str,
    rule: str | None = None,
    *,
    scenario: str | None = None,
    run: int | None = None,
    units: str = "si",
    notation: type[Text] = Text,
    advice: bool = True,
) -> Explanation:
    """The sheets of a record's verdicts, or of those of one rule or scenario, from the latest run that holds it.

    `reports.calculation.as_text` prints a sheet. With the notation `Html` it suits the macro `calculation_sheet`.
    Without `advice` there is no search for remedies, which can take most of a second.
    """
    evidence = run_evidence(site, run, [tag], units, neighbours=False, advice=advice)
    reading = reading_of(evidence, units)
    verdicts = reading.by_tag[tag]
    if rule is not None:
        rule = known_rule(rule, reading.definitions["rules"])
        if rule not in (judged := sorted({verdict.rule for verdict in verdicts})):
            others = f"Its verdicts are of {listed(judged, 30)}." if judged else "It is unchecked."
            raise BadInput(f"{rule} gave no verdict on {tag}: the rule has nothing to do with it. {others}")
        verdicts = [verdict for verdict in verdicts if verdict.rule == rule]
    if scenario is not None:
        names = sorted({verdict.scenario for verdict in verdicts} - {""})
        verdicts = [verdict for verdict in verdicts if verdict.scenario.casefold() == scenario.casefold()]
        if not verdicts:
            raise BadInput(f"{tag} has no such verdict in a scenario {scenario}. There is: {listed(names) or 'none'}.")
    ordered = in_reading_order(reading.trace(tag), verdicts)
    sheets = calculation_sheets(reading, ordered, notation, first_number=int(len(ordered) > 1))
    return Explanation(reading, list(sheets), notices(reading, evidence["sections"]))
