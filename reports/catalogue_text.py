"""The rule catalogue written out: one rule for a terminal, or all of them as the manual's page."""

import re
from collections.abc import Iterable, Iterator, Sequence

from reports.calculation.text import wrapped
from reports.catalogue import Description, particulars
from reports.wording import SECOND_HAND
from reports.working import IN_SI, Section, Step, Working


def as_plain_text(rule: Description, width: int, working: Sequence[Section] = (), notices: Sequence[str] = ()) -> str:
    """One rule for a terminal. `notices` say which logged runs used a version that was corrected."""
    paragraphs = [(0, f"{rule.id}, version {rule.version}: {rule.title}"), (0, ""), (0, rule.summary), (0, "")]
    paragraphs += [(2, requirement) for requirement in rule.requirements]
    paragraphs += [(0, ""), *((2, f"{meaning}: {term}") for term, meaning in rule.terms), (0, "")]
    paragraphs += [(0, f"{name}: {text}") for name, text in (*particulars(rule), ("Fingerprint", rule.fingerprint))]
    for heading, lines in (
        ("In this site's ledger", notices),
        ("Conditions", [f"{condition}: {effect}" for condition, effect in rule.conditions]),
        ("Settings of the profile that it can read", [f"{k} = {value}: {what}" for k, what, value in rule.settings]),
    ):
        paragraphs += [(0, ""), (0, heading), *((2, line) for line in lines)] if lines else []
    if working:
        paragraphs += [(0, ""), (0, f"Working. {IN_SI}")]
    for section in working:
        paragraphs += [(0, ""), (0, section.title), *(line for step in section.steps for line in _plain_step(step))]
    return "\n".join(line for indent, text in paragraphs for line in wrapped(text, indent, width))


def _plain_step(step: Step) -> Iterator[tuple[int, str]]:
    about = [step.unit, step.key and f"entered as {step.key}", step.source and f"source: {step.source}"]
    yield 2, f"{step.symbol}: {step.meaning}" + (f" [{'; '.join(filter(None, about))}]" if any(about) else "")
    yield from ((6, f"= {case}") for case in step.cases)


def as_markdown(descriptions: list[Description], working: Working) -> str:
    """The manual's page on the rules. What several rules read stands once, at the end."""
    rows = [(f"[`{d.id}`](#{d.id})", d.title, d.severity, d.topic, d.otherwise) for d in descriptions]
    lines = [
        "# The rules",
        "",
        "This page is generated: `reliefcheck rules --markdown > docs/rules.md`.",
        "",
        "Every rule reads *value ≤ limit*, and a value on its limit passes. Each is given with the steps that only it",
        "takes; [shared facts](#shared-facts) and [inputs](#inputs) stand once, at the end. `reliefcheck rules ID`",
        "prints one rule's whole working, and `reliefcheck explain TAG ID` the same with a record's numbers. The",
        "settings are those of the `standard` [profile](profiles.md).",
        IN_SI,
        SECOND_HAND,
        "",
        *_table(["Rule", "Title", "Severity", "Topic", "Over the limit"], rows),
    ]
    for rule in descriptions:
        lines += _rule_page(rule, working)
    facts = list(dict.fromkeys(name for rule in descriptions for name in working.beneath[rule.id]))
    lines += ["", "## Shared facts"]
    for section in sorted(working.shared(facts)):
        lines += ["", f"### {_heading(section.title)}", "", section.about, "", *_steps(section.steps)]
    for section in working.foundations(facts, [rule.id for rule in descriptions]):
        lines += ["", f"## {section.title}", "", section.about, "", *_steps(section.steps)] if section.steps else []
    return "\n".join(lines) + "\n"


def _heading(title: str) -> str:
    """The heading of shared facts, which must differ from that of the rule of the same name."""
    return title if title == "Inputs" else f"Facts: {title.lower()}"


def _rule_page(rule: Description, working: Working) -> Iterator[str]:
    yield from ["", f"## {rule.id}", "", f"**{rule.title}**, version {rule.version}. {rule.summary}", ""]
    yield from ["```", *rule.requirements, "```", ""]
    yield from (f"- **{name}:** {text}" for name, text in particulars(rule) if name not in ("Severity", "Topic"))
    if rule.settings:
        yield "- **[Settings](#settings):** " + ", ".join(f"`{key}`" for key, _, _ in rule.settings)
    if rule.conditions:
        yield from ["", *_table(["Condition", "Effect"], [(f"`{when}`", then) for when, then in rule.conditions])]
    if own := working.own(rule.id):
        yield from ["", *_steps([working.step(name) for name in own])]
    places: dict[str, list[str]] = {}
    for name in working.built_on(rule.id):
        places.setdefault(working.place_of(name), []).append(f"`{working.step(name).symbol}`")
    links = (f"{', '.join(symbols)} from [{place.lower()}](#{_anchor(place)})" for place, symbols in places.items())
    yield from ["", f"It takes {'; '.join(links)}."] if places else ()


def _anchor(place: str) -> str:
    return re.sub(r"[^\w -]", "", _heading(place).lower()).replace(" ", "-")


def _steps(steps: Sequence[Step]) -> list[str]:
    rows = [
        (
            f"`{step.symbol}`",
            ", ".join(filter(None, (step.meaning, step.unit))),
            "<br>".join([*([f"entered as `{step.key}`"] if step.key else []), *(f"`{case}`" for case in step.cases)]),
            step.source,
        )
        for step in steps
    ]
    headings = ("Symbol", "Meaning", "Working", "Source")
    filled = [column for column in range(len(headings)) if any(row[column] for row in rows)]
    return _table([headings[column] for column in filled], ([row[column] for column in filled] for row in rows))


def _table(headings: list[str], rows: Iterable[Sequence[str]]) -> list[str]:
    every = (headings, ["---"] * len(headings), *rows)
    return ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in every]
