"""Every known heading of each kind of table, and the key that it means.

A table is of one kind of record, or is `pipe`: a row for each pipe of a device. Its keys are those of the record
format, with `inlet.1.` for a pipe in columns and `pipe.` for a pipe in a row, and a few that stand in for one.
"""

import difflib
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from checker.intake.sheets.headings import trade
from checker.intake.sheets.headings.trade import Names
from checker.intake.sheets.headings.words import Words, in_order, phrases, words_of
from rules.physics.piping import FITTINGS
from rules.records.keys import keys_of

KINDS = ("device", "line", "header", "exchanger")
TABLES = (*KINDS, "pipe")
SIDES = ("inlet", "outlet")
SCENARIO, FLUID, PIPE = "scenarios.*.", "scenarios.*.fluid.", "pipe."
NOMINAL = "nominal size"
SECOND_SCENARIO = "each scenario needs a row of its own"

_GRAVITIES = {f"{FLUID}{name}_gravity": "number" for name in ("specific", "liquid", "gas")}
_STAND_INS = {
    "device": _GRAVITIES
    | dict.fromkeys(("orifice", "inlet_connection", "outlet_connection"), NOMINAL)
    | {"back_pressure": "pressure level"},
    "line": _GRAVITIES,
    "pipe": {"side": "choice", "order": "count"},
}
_OWN_NAMES = {
    "device": trade.DEVICE,
    "line": trade.LINE,
    "header": trade.HEADER,
    "exchanger": trade.EXCHANGER,
    "pipe": trade.PIPE_ROW,
}
_PARTS: dict[str, tuple[str, dict[str, Names]]] = {
    **{
        f"{holder}fluid.{part}.": (f"{lead} mixture {part}", {})
        for holder, lead in ((SCENARIO, ""), ("tubes.", "tube"), ("shell.", "shell"))
        for part in ("gas", "liquid")
    },
    FLUID: ("fluid?", trade.FLUID),
    SCENARIO: ("scenario?", trade.SCENARIO),
    "inlet.1.": ("inlet pipe?", trade.PIPE),
    "outlet.1.": ("outlet pipe?", trade.PIPE),
    PIPE: ("pipe?", trade.PIPE),
    "tubes.fluid.": ("tube side? fluid?", trade.FLUID),
    "shell.fluid.": ("shell side? fluid?", trade.FLUID),
    "tubes.": ("tube side?", trade.SIDE),
    "shell.": ("shell side?", trade.SIDE),
}
"""The words that put a heading in a part of the record, and the names within that part."""


class Meaning(NamedTuple):
    """What a heading says. Without a `key` it is one of the `doubts`, or is left out for a `reason`."""

    key: str = ""
    unit: str = ""
    loose: bool = False
    doubts: tuple[str, ...] = ()
    reason: str = ""


@cache
def dimensions(table: str) -> dict[str, str]:
    """The table's keys, each with its dimension."""
    found = {}
    for key in keys_of("device" if table == "pipe" else table):
        path = key.path
        if table == "pipe":
            if path != "tag" and not path.startswith("inlet."):
                continue
            path = path.replace("inlet.*.", PIPE)
        path = path.replace("inlet.*.", "inlet.1.").replace("outlet.*.", "outlet.1.")
        found[path] = NOMINAL if path.rpartition(".")[2] == "size" else key.dimension
        if path.endswith("fittings"):
            found |= {f"{path}.{fitting}": "count" for fitting in FITTINGS}
    return found | _STAND_INS.get(table, {}) | {"kind": "choice"}


def dimension_of(key: str, table: str) -> str:
    """The dimension of a key, which may be of a later pipe than the first."""
    side, _, rest = key.partition(".")
    return dimensions(table)[f"{side}.1.{rest.partition('.')[2]}" if side in SIDES else key]


def short_key(key: str) -> str:
    """A key as a mapping file names it: `required_flow`, `fluid.k`, `inlet.1.length`."""
    return "scenario" if key == f"{SCENARIO}name" else key.removeprefix(SCENARIO).removeprefix(PIPE)


def look_up(name: str, table: str) -> Meaning | None:
    """The meaning of a heading that has no unit in it."""
    known, words = _vocabulary(table), words_of(name)
    if found := known.get(words) or known.get(("".join(in_order(name)),)):
        return found
    numbers = [word for word in in_order(name) if word.isascii() and word.isdigit() and 0 < int(word[:3]) < 30]
    if numbers and (found := known.get(_without(words, numbers[0]))):
        return _numbered(found, int(numbers[0]))
    return known.get(_without(words, "valve")) if table == "device" and "valve" in words else None


def nearest_key(name: str, table: str, cutoff: float = 0.88) -> str:
    """The key whose name the heading misses only by a slip of the finger; empty if there is none."""
    spelt = _spelt_out(table)
    close = difflib.get_close_matches("".join(in_order(name)), spelt, n=1, cutoff=cutoff)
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
        if key in dimensions(table):
            entries += [(phrase, Meaning(key, loose=True)) for phrase in phrases(names.loose)]
            entries += [(phrase, Meaning(key)) for phrase in phrases(names.plain)]
    for patterns, reason in trade.UNUSED.get(table, {}).items():
        entries += [(phrase, Meaning(reason=reason)) for phrase in phrases(patterns)]
    run_together = {("".join(in_order(phrase)),): meaning for phrase, meaning in entries}
    run_together |= {(phrase.replace(" ", "").replace("_", ""),): meaning for phrase, meaning in entries}
    return run_together | {words_of(phrase): meaning for phrase, meaning in entries if words_of(phrase)}


def _usual_names(key: str, table: str) -> list[str]:
    """The key's own path, and its name after the words for its part of the record."""
    part = next((part for part in _PARTS if key.startswith(part)), "")
    lead = _PARTS[part][0] if part else "pipe|header?" * (table in ("line", "header") and key != "tag")
    name = key.removeprefix(part).replace("fittings.", "fittings? ")
    if name == "name":
        # Only the word for the part tells whose name it is.
        lead = lead.removesuffix("?") if part.endswith(("fluid.", SCENARIO)) else lead
        name = "name?" if part.endswith("fluid.") else name
    return [key.replace(".1.", "."), short_key(key).replace(".1.", "."), *phrases(f"{lead} {name}")]


def _trade_names(table: str) -> Iterator[tuple[str, Names]]:
    of_a_pipe = {"": ("pipe|header?", trade.PIPE)} if table in ("line", "header") else {}
    for part, (lead, names) in (_PARTS | of_a_pipe).items():
        lead = lead.removesuffix("fluid?").removesuffix("scenario?")
        for name, (plain, loose) in names.items():
            if part + name in dimensions(table):
                yield part + name, Names(_after(lead, plain), _after(lead, loose))
    yield from trade.RECORD.items()
    yield from _OWN_NAMES[table].items()


def _after(lead: str, patterns: str) -> str:
    return ",".join(f"{lead} {pattern}" for pattern in patterns.split(",") if pattern)
