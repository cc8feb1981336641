"""Whether a pass survives when its estimated, assumed and default inputs move over their plausible ranges."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from checker.advice.trials import Edits, Trials
from rules.engine.interpreter import LoggedView
from rules.engine.verdict import Verdict
from rules.judging.moves import alike, substance

OPENING_TIME = (0.7, 2.0)
"""Over the estimate. The measured times of the PERF valves lie between 0.9 and 2.3 times theirs."""
SOUND_SPEED = {"gas": (0.9, 1.1), "liquid": (0.5, 1.1), "two-phase": (0.7, 1.3)}
"""Over the computed speed. A trace of gas can halve a liquid's."""
REAL_FLOW = 1 / 0.9
"""A valve is rated at 90 % of what it passed in its tests."""
ROUGHNESS = (0.015e-3, 0.5e-3)
"""From new drawn pipe to corroded steel."""
BLOWDOWN = (0.025, 0.12)
"""The range that was measured on the PERF valves."""
GAS_VISCOSITY = (0.007e-3, 0.04e-3)
"""From a cold heavy vapour to hot air."""
BYPASS = "bypass_flow_coefficient"
PIPING_AREA = 0.15
"""What attached piping may add to a wetted area."""
OUTLET_RISE = 3.0
"""How far an outlet whose rise is not entered may well climb, in metres, if it is that long."""


class Sensitivity(NamedTuple):
    """A pass, judged again. It is sure if `to_measure` is empty."""

    varied: list[str]
    """The uncertain inputs that move the verdict."""
    to_measure: list[str]
    """Those that alone take the pass away; or all, where only all together do."""
    together: bool
    worst: Verdict

    def as_json(self) -> dict[str, Any]:
        """Plain data."""
        return self._asdict() | {"survives": not self.to_measure, "worst": self.worst.as_json()}


def sensitivity(trials: Trials, verdict: Verdict) -> Sensitivity | None:
    """Each input at both ends of its range, then all at their worse end. None if no such input moves the verdict."""
    worse_ends: dict[str, tuple[Verdict, Edits]] = {}
    for name, ends in _uncertain_inputs(trials, verdict):
        tried = [(found, edits) for edits in ends if (found := trials.verdict(verdict, edits))]
        if any(not alike(substance(found), substance(verdict)) for found, _ in tried):
            worse_ends[name] = min([*tried, (verdict, {})], key=lambda trial: trial[0].severity)
    if not worse_ends:
        return None
    alone = [name for name, (found, _) in worse_ends.items() if found.status != "pass"]
    joint = trials.verdict(
        verdict, {place: value for _, edits in worse_ends.values() for place, value in edits.items()}
    )
    worst = min([joint or verdict, *(found for found, _ in worse_ends.values())], key=lambda found: found.severity)
    together = not alone and worst.status != "pass"
    adverse = [name for name, (_, edits) in worse_ends.items() if edits]
    return Sensitivity(list(worse_ends), adverse if together else alone, together, worst)


def _uncertain_inputs(trials: Trials, verdict: Verdict) -> Iterator[tuple[str, list[Edits]]]:
    tag, result = verdict.tag, trials.result(verdict, {})
    views = [LoggedView(trials.judge.definitions, {}, result, place) for place in range(len(result["sheets"]))]
    reliefs = [view for view in views if view.logged["subject"] == "relief"]

    def scaled(name: str, origin: str, factors: tuple[float, ...] | None = None) -> list[Edits]:
        """The same edits for each scenario's verdicts, so that one trial serves them all."""
        loose = [v for v in reliefs if v.origin(name) == origin and isinstance(v.logged["facts"].get(name), float)]
        ends = zip(*(factors or SOUND_SPEED[view.fact("phase")] for view in loose), strict=True)
        return [
            {(tag, v.path(name)): factor * v.fact(name) for v, factor in zip(loose, end, strict=True)} for end in ends
        ]

    yield "opening time", scaled("opening_time", "estimated", OPENING_TIME)
    yield "speed of sound", scaled("sound_speed", "computed")
    yield "real flow", scaled("rated_flow", "computed", (REAL_FLOW,))
    if any(view.origin("blowdown") == "assumed" and isinstance(view.fact("blowdown"), float) for view in reliefs):
        yield "blowdown", [{(tag, "blowdown"): {"share": share}} for share in BLOWDOWN]
    record = trials.records[tag]
    if verdict.rule == "turbulence-fatigue":
        mains = (view for view in views if view.logged["subject"] in ("relief", "line"))
        gases = [v for v in mains if v.origin("viscosity") == "default" and v.logged["facts"].get("phase") == "gas"]
        yield "viscosity", [{(tag, view.path("viscosity")): end for view in gases} for end in GAS_VISCOSITY if gases]
    if verdict.rule == "capacity":
        yield from _uncertain_loads(tag, views)
    outlet = record.get("outlet", ())
    is_heavy = any(view.logged["facts"].get("phase") in ("liquid", "two-phase") for view in reliefs)
    if is_heavy and outlet and not any("rise" in pipe for pipe in outlet):
        length, place = max((pipe.get("length", 0.0), place) for place, pipe in enumerate(outlet, 1))
        yield "rise of the outlet", [{(tag, f"outlet.{place}.rise"): min(length, OUTLET_RISE)}]
    pipes = [
        (tag, f"{side}.{place}.", pipe)
        for side in ("inlet", "outlet")
        for place, pipe in enumerate(record.get(side, ()), 1)
    ]
    pipes += [(header["tag"], "", header) for header in [record, *trials.downstream(tag)] if header["kind"] == "header"]
    if smooth := [(owner, f"{path}roughness") for owner, path, pipe in pipes if "roughness" not in pipe]:
        yield "roughness", [dict.fromkeys(smooth, roughness) for roughness in ROUGHNESS]


def _uncertain_loads(tag: str, views: list[LoggedView]) -> Iterator[tuple[str, list[Edits]]]:
    """A computed load takes a vessel to have no piping in the fire, and a control valve no bypass."""
    piping: dict[tuple[str, str], float] = {}
    bypasses: dict[tuple[str, str], float] = {}
    for view in views:
        facts = view.logged["facts"]
        defaults = {name for name in facts.keys() & ("piping_area", BYPASS) if view.origin(name) == "default"}
        if "piping_area" in defaults and isinstance(area := facts.get("wetted_area_by_dimensions"), float):
            piping[view.logged["where"], "piping_area"] = PIPING_AREA * area
        if BYPASS in defaults and isinstance(cv := facts.get("open_valve_cv"), float):
            bypasses[tag, view.path(BYPASS)] = cv
    yield "wetted area of the piping", [piping] * bool(piping)
    yield "Cv of any bypass", [bypasses] * bool(bypasses)
