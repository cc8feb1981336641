"""Which of the steps that a verdict read are worth a line, and where."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from rules.engine.definitions import names_in
from rules.engine.formula import Tree, branches
from rules.engine.trace import Place, Step, Trace
from rules.engine.verdict import Verdict


class Choice(NamedTuple):
    """A verdict's steps by their part in it, each after those that it needs."""

    inputs: list[Step]
    bare: list[Step]
    """Results whose working is left out."""
    working: list[Step]
    """What gives the value and the limit."""
    further: list[Step]
    """What only chose between formulas, or between statuses."""
    cases: list[Step]
    """Words that were worked out, such as the phase, and the conditions that hold."""


def place_of(step: Step) -> Place:
    """What tells a step from all others of its record."""
    return step.sheet, step.name


def is_number(value: Any) -> bool:
    """Whether a logged value is one number."""
    return isinstance(value, int | float) and not isinstance(value, bool)


def names_read(trees: Iterable[Tree | None]) -> set[str]:
    """The facts and settings that the formulas name."""
    return {name for section, name in names_in(filter(None, trees)) if section != "solvers"}


def contents(steps: Sequence[Step]) -> dict[Place, str]:
    """What each step's line says. Where it is the same in two scenarios, as for a pipe's bore, one line serves both."""
    values: dict[str, list[Any]] = {}
    found = {}
    for step in steps:
        read = [values.get(name) for name in sorted(names_read([step.formula]))]
        typed_at = step.path if step.origin == "entered" or step.value is None else ""
        # What another record contributed is not among the steps, so it cannot be compared.
        own = step.sheet if None in read else None
        found[place_of(step)] = repr(
            (step.name, step.where, step.value, step.origin, typed_at, step.formula, read, own)
        )
        values.setdefault(step.name, []).append(step.value)
    return found


def choose(trace: Trace, verdict: Verdict, depth: int | None = None) -> Choice:
    """Sorts a verdict's steps. With a `depth`, only so many levels of working are kept beneath the comparison."""
    steps = _unpacked(trace.steps(verdict))
    levels = _levels(steps, trace.comparison(verdict))
    is_open = verdict.value is None or verdict.limit is None
    choice = Choice([], [], [], [], [])
    for step in steps:
        level = levels.get(step.name)
        if step.value is None and (step.path in verdict.missing or not step.formula or step.formula[0] == "missing"):
            # A key that was merely looked for is not missing.
            choice.inputs.extend([step] * (step.path in verdict.missing))
        elif step.value in ("", []) or (step.value is None and not (is_open and step.unit and level in (0, 1))):
            continue
        elif not step.formula:
            choice.inputs.extend([step] * (depth is None or (level is not None and level <= depth)))
        elif isinstance(step.value, bool | str):
            choice.cases.extend([step] * bool(step.value and depth is None and not _asks_if_entered(step.formula)))
        elif depth is None or (level is not None and level < depth):
            (choice.further if level is None else choice.working).append(step)
        elif is_number(step.value) and level == depth:
            choice.bare[:] = [*(other for other in choice.bare if step.formula != ["fact", other.name]), step]
    choice.inputs.sort(key=lambda step: (step.value is not None, step.origin != "entered", step.sheet))
    return choice


def _asks_if_entered(tree: Tree) -> bool:
    return tree[0] in ("given", "known") or any(map(_asks_if_entered, branches(tree)))


def _levels(steps: Sequence[Step], sides: Sequence[Tree]) -> dict[str, int]:
    """How many formulas lie between the comparison and each name. One that only passes a value on does not count."""
    levels = dict.fromkeys(names_read(sides), 0)
    for step in reversed(steps):
        if step.name in levels and step.formula:
            below = levels[step.name] + (step.formula[0] != "fact")
            for name in names_read([step.formula]):
                levels[name] = min(below, levels.get(name, below))
    return levels


def _unpacked(steps: Sequence[Step]) -> list[Step]:
    """Without the steps that only bundle known values for a solver. Its formula names those values instead."""
    known = {0.0}
    bundles: dict[str, Tree] = {}
    kept = []
    for step in steps:
        formula = step.formula
        if formula and formula[0] == "call":
            formula = [*formula[:2], *(bundles.get(p[1], p) if p[0] == "fact" else p for p in formula[2:])]
            if step.origin == "computed" and _is_bundle(step.value, known) and not _is_picked(step, steps):
                bundles[step.name] = formula
                continue
        known.update(filter(is_number, step.value.values() if isinstance(step.value, dict) else [step.value]))
        kept.append(step._replace(formula=formula))
    return kept


def _is_bundle(value: Any, known: set[float]) -> bool:
    return isinstance(value, dict) and all(
        isinstance(p, str | bool) or (is_number(p) and p in known) for p in value.values()
    )


def _is_picked(step: Step, steps: Sequence[Step]) -> bool:
    return any(
        step.name in names_read([other.formula]) for other in steps if other.formula and other.formula[0] != "call"
    )
