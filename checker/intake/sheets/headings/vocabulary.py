"""Every known heading of each kind of table, and the key that it means.

A table is of one kind of record, or has a row for each `pipe` or `test` of a device, or holds the `cause`s of
equipment. Its keys are those of the record format, with `inlet.1.` for a pipe in columns and `pipe.` for a pipe in a
row, and a few that stand in for one.
"""

import difflib
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from checker.intake.sheets.headings import trade
from checker.intake.sheets.headings.words import Words, in_order, phrases, words_of
from rules.kinds import KINDS, Headings
from rules.physics.piping import FITTINGS
from rules.records.keys import keys_of
from rules.records.models import Member
from rules.records.value_type import ValueType

SIDES = ("inlet", "outlet")
SCENARIO, FLUID, PIPE, TEST, EXCLUDED = "scenarios.*.", "scenarios.*.fluid.", "pipe.", "tests.*.", "not_credible."
NOMINAL = "nominal size"
WORDED = ("text", "choice", "yes or no", "list", "fittings", "branches", "date")
"""The dimensions whose cells are not numbers."""
SECOND_SCENARIO = "each scenario needs a row of its own"
HINTS = {"quantity": "text", "status": "text", "overpressure": "share", "total_back_pressure": "pressure difference"}
"""Columns that are kept as attributes, and say something of a key besides. Each with its dimension."""

_OF_PARTS = {"pipe": ("device", "inlet.*."), "test": ("device", TEST), "cause": ("equipment", EXCLUDED)}
"""The kind of record that such a table's rows belong to, and the part of it that they hold."""
_GRAVITIES = {f"{FLUID}{name}_gravity": "number" for name in ("specific", "liquid", "gas")}
_STAND_INS = {
    "device": _GRAVITIES
    | dict.fromkeys(("orifice", "inlet_connection", "outlet_connection"), NOMINAL)
    | {"back_pressure": "pressure level"}
    | HINTS,
    "line": _GRAVITIES,
    "pipe": {"side": "choice", "order": "count"},
    "cause": dict.fromkeys(("cause", "credible", "reason"), "text"),
}
_SHORT_KEYS = {
    f"{SCENARIO}name": "scenario",
    f"{SCENARIO}cause": "checklist_cause",
    f"{SCENARIO}basis": "load_basis",
    f"{SCENARIO}discharge_coefficient": "scenario_discharge_coefficient",
}
"""Alone, these keys' own names mean something else."""
_HOW_MANY = re.compile(r"(?i)\s*(no\.?|nos\.?|number|#)\s*of\b")
_LEADS = {
    **{
        f"{holder}fluid.{part}.": f"{lead} mixture {part}"
        for holder, lead in ((SCENARIO, ""), ("tubes.", "tube"), ("shell.", "shell"))
        for part in ("gas", "liquid")
    },
    FLUID: "fluid?",
    SCENARIO: "scenario?",
    "inlet.1.": "inlet pipe?",
    "outlet.1.": "outlet pipe?",
    PIPE: "pipe?",
    "tubes.fluid.": "tube side? fluid?",
    "shell.fluid.": "shell side? fluid?",
    "tubes.": "tube side?",
    "shell.": "shell side?",
    "spring.": "spring",
    TEST: "test",
    EXCLUDED: "not_credible",
}
"""The words that put a heading in a part of the record."""


class Meaning(NamedTuple):
    """What a heading says. Without a `key` it is one of the `doubts`, or is no key for a `reason`.

    A flow may be that of another `medium` than the scenario's fluid: air, steam or water.
    """

    key: str = ""
    unit: str = ""
    loose: bool = False
    doubts: tuple[str, ...] = ()
    reason: str = ""
    medium: str = ""


def tables() -> tuple[str, ...]:
    """Every kind of table."""
    return (*KINDS, *_OF_PARTS)


def kind_of(table: str) -> str:
    """The kind of record that a table's rows are, or belong to."""
    return _OF_PARTS[table][0] if table in _OF_PARTS else table


@cache
def members_of(table: str) -> dict[str, Member]:
    """Those of the table's keys that the record format has."""
    part = _OF_PARTS[table][1] if table in _OF_PARTS else ""
    found = {}
    for key in keys_of(kind_of(table)):
        if key.path == "tag" or key.path.startswith(part) or (table, key.path) == ("test", "test_interval"):
            path = key.path.replace("inlet.*.", PIPE if table == "pipe" else "inlet.1.")
            found[path.replace("outlet.*.", "outlet.1.")] = key.member
    return found


def entry_of(key: str, table: str) -> ValueType | None:
    """The type of a key's value; None for a stand-in."""
    member = members_of(table).get(_of_first_pipe(key))
    return member.entry if member else None


@cache
def dimensions(table: str) -> dict[str, str]:
    """The table's keys, each with its dimension."""
    found = {}
    for path, member in members_of(table).items():
        assert member.entry
        is_other_text = member.entry.is_worded and member.entry.dimension not in WORDED
        found[path] = (
            NOMINAL if path.rpartition(".")[2] == "size" else "text" if is_other_text else member.entry.dimension
        )
        if path.endswith("fittings"):
            found |= {f"{path}.{fitting}": "count" for fitting in FITTINGS}
    return found | _STAND_INS.get(table, {}) | {"kind": "choice"}


def dimension_of(key: str, table: str) -> str:
    """The dimension of a key, which may be of a later pipe than the first."""
    return dimensions(table)[_of_first_pipe(key)]


def _of_first_pipe(key: str) -> str:
    side, _, rest = key.partition(".")
    return f"{side}.1.{rest.partition('.')[2]}" if side in SIDES else key


def is_supplementary(key: str) -> bool:
    """Whether a column for this key is kept as an attribute where it is unclear, and does not stop the import."""
    return key.rpartition(".")[2] in trade.SUPPLEMENTARY or key in HINTS or key.startswith(TEST)


def short_key(key: str) -> str:
    """A key as a mapping file names it: `required_flow`, `fluid.k`, `inlet.1.length`."""
    return _SHORT_KEYS.get(key) or key.removeprefix(SCENARIO).removeprefix(PIPE).replace(TEST, "test.")


def look_up(name: str, table: str) -> Meaning | None:
    """The meaning of a heading that has no unit in it."""
    known, words = _vocabulary(table), words_of(name)
    if found := known.get(words) or known.get(("".join(in_order(name)),)):
        return known.get(("quantity",)) if found.key == "tag" and _HOW_MANY.match(name) else found
    numbers = [word for word in in_order(name) if word.isascii() and word.isdigit() and 0 < int(word[:3]) < 30]
    if numbers and (found := known.get(_without(words, numbers[0]))):
        return _numbered(found, int(numbers[0]))
    return known.get(_without(words, "valve")) if table == "device" and "valve" in words else None


def nearest_key(name: str, table: str, cutoff: float = 0.88) -> str:
    """The key whose name the heading misses only by a slip of the finger; empty if there is none."""
    spelt, words = _spelt_out(table), in_order(name)
    # A word more is no slip: it changes the meaning, as in `Rated capacity N2`.
    if len(words) > 1 and any(
        words_of(" ".join(_without(words, word))) in _vocabulary(table) for word in words if len(word) < 4
    ):
        return ""
    close = difflib.get_close_matches("".join(words), spelt, n=1, cutoff=cutoff)
    return spelt[close[0]] if close else ""


def _numbered(meaning: Meaning, number: int) -> Meaning | None:
    key = meaning.key.replace("_connection", ".1.size")
    if key.startswith(SIDES) and ".1." in key:
        return Meaning(key.replace(".1.", f".{number}."))
    if key.startswith(SCENARIO):
        return meaning if number == 1 else Meaning(doubts=(key,), reason=SECOND_SCENARIO)
    return None


def _without(words: Words, word: str) -> Words:
    return words[: words.index(word)] + words[words.index(word) + 1 :]


@cache
def _spelt_out(table: str) -> dict[str, str]:
    return {words[0]: found.key for words, found in _vocabulary(table).items() if len(words) == 1 and found.key}


@cache
def _vocabulary(table: str) -> dict[Words, Meaning]:
    """By words in any order, and by the words run together. Of two entries for one heading, the later holds."""
    entries = [
        (phrase, Meaning(doubts=keys))
        for names, keys in trade.DOUBTS.get(table, {}).items()
        for phrase in phrases(names)
    ]
    for key in dimensions(table):
        entries += [(phrase, Meaning(key)) for phrase in _usual_names(key, table)]
    for key, names in _trade_names(table):
        entries += [(phrase, Meaning(key, loose=True)) for phrase in phrases(names.loose)]
        entries += [(phrase, Meaning(key)) for phrase in phrases(names.plain)]
    for patterns, reason in trade.UNUSED.get(table, {}).items():
        entries += [(phrase, Meaning(reason=reason)) for phrase in phrases(patterns)]
    run_together = {("".join(in_order(phrase)),): meaning for phrase, meaning in entries}
    run_together |= {(phrase.replace(" ", "").replace("_", ""),): meaning for phrase, meaning in entries}
    return run_together | {words_of(phrase): meaning for phrase, meaning in entries if words_of(phrase)}


def _part_and_lead(key: str, table: str) -> tuple[str, str]:
    part = next((part for part in _LEADS if key.startswith(part)), "")
    if not part:
        return "", "pipe|header?" * (table in ("line", "header") and key != "tag")
    # On a sheet of tests or of causes, the part needs no saying.
    return part, _LEADS[part] + "?" * (table in ("test", "cause"))


def _usual_names(key: str, table: str) -> list[str]:
    """The key's own path, and its name after the words for its part of the record."""
    part, lead = _part_and_lead(key, table)
    name = key.removeprefix(part).replace("fittings.", "fittings? ")
    if name == "name":
        # Only the word for the part tells whose name it is.
        lead = lead.removesuffix("?") if part.endswith(("fluid.", SCENARIO)) else lead
        name = "name?" if part.endswith("fluid.") else name
    elif name == "label":
        lead = lead.removesuffix("?")
    return [key.replace(".1.", "."), short_key(key).replace(".1.", "."), *phrases(f"{lead} {name}")]


def _trade_names(table: str) -> Iterator[tuple[str, Headings]]:
    """Those of the inner parts come first, so that the record's own have the last word."""
    for key, member in sorted(members_of(table).items(), key=lambda pair: -pair[0].count(".")):
        part, lead = _part_and_lead(key, table)
        if "mixture" not in lead:
            lead = "" if part == TEST else lead.removesuffix("fluid?").removesuffix("scenario?")
            label = member.label.replace(",", "") if part == EXCLUDED else ""
            plain = ",".join((member.headings, member.column, label))
            yield key, Headings(_after(lead, plain), _after(lead, member.loose))
    for key in dimensions(table):
        if names := trade.FITTINGS.get(key.partition("fittings.")[2]):
            yield key, Headings(_after(_part_and_lead(key, table)[1], names))
    of_kind = KINDS[kind_of(table)].headings
    yield from ((key, names) for key, names in of_kind.items() if key in dimensions(table))
    yield "kind", Headings("kind, record kind|type")
    yield from ((key, names) for key, names in trade.BY_TABLE.get(table, {}).items() if key in dimensions(table))


def _after(lead: str, patterns: str) -> str:
    return ",".join(f"{lead} {pattern}" for pattern in patterns.split(",") if pattern.strip())
