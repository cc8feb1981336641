"""The practical changes to try against a finding. Each ladder holds one kind of change, from the least to the most."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from checker.advice import pipe_changes
from checker.advice.pipe_changes import Pipe, inches, resized, sizes_above
from checker.advice.trials import Edits, Trials
from reports.units import show
from rules.engine.verdict import Verdict
from rules.errors import OutOfRange
from rules.judging import Record
from rules.judging.sheets import TUBE_RUPTURE
from rules.physics import valves

SHORTEST_INLET = 0.15
MOST_BLOWDOWN = 15
"""Per cent. A valve that blows down further would reseat below most operating pressures."""
ENTERED_RESULTS = ("rated_flow", "inlet_loss", "built_up_back_pressure")
OF_THE_OLD_VALVE = ("orifice_area", "discharge_coefficient", "opening_time", "spring_constant", "moving_mass", "spring")


class Candidate(NamedTuple):
    """A change, and its name as a phrase that starts in lower case."""

    title: str
    edits: Edits


Ladder = Iterator[Candidate]


class Candidates:
    """The ladders for one verdict. A study's entered result is dropped with the equipment that it was made for."""

    def __init__(self, trials: Trials, verdict: Verdict, units: str) -> None:
        self.trials, self.verdict, self.units = trials, verdict, units
        self.tag, self.record = verdict.tag, trials.records[verdict.tag]

    def ladders(self) -> list[Callable[[], Ladder]]:
        """The kinds of change that can move this verdict, the most usual first."""
        if self.record["kind"] in ("line", "header"):
            return [self._wider_pipe, self._heavier_pipe, self._wider_headers]
        if self.record["kind"] == "exchanger":
            return [self._larger_relief, self._thicker_vessel]
        inlet = [self._wider_inlet, self._shorter_inlet]
        outlet = [self._wider_outlet, self._wider_header, self._wider_headers]
        balance = [*inlet, self._more_blowdown, self._bellows, *outlet, self._smaller_orifice]
        by_rule: dict[str, list[Callable[[], Ladder]]] = {
            "set-pressure": [self._cold_setting, self._bellows, self._lower_setting],
            "capacity": [self._larger_orifice, self._larger_disk, self._wider_inlet, *outlet],
            "inlet-loss": [*inlet, self._smaller_orifice],
            "back-pressure": [*outlet, self._bellows, self._smaller_orifice],
            "critical-length": [self._shorter_inlet],
            "acoustic-length": [self._shorter_inlet],
            "standpipe-resonance": inlet,
            "reaction-force": [self._stronger_supports, self._wider_outlet],
            "recorded-value": [self._computed_value],
        }
        on_pipe = [self._wider_outlet, self._heavier_outlet, self._smaller_orifice]
        return by_rule.get(self.verdict.rule) or (on_pipe if self.verdict.where else balance)

    def _show(self, value: float, unit: str) -> str:
        return show(value, unit, self.units)

    def _set(self, title: str, **keys: Any) -> Candidate:
        return Candidate(title, _at(self.tag, "", keys))

    def _outlet_place(self) -> int:
        names = [pipe.get("name") or f"outlet {place}" for place, pipe in enumerate(self.record.get("outlet", ()), 1)]
        return names.index(self.verdict.where) if self.verdict.where in names else 0

    def _widened(self, side: str, start: int, outdated: str) -> Ladder:
        pipes = self.record.get(side, [])[start:]
        known = [size for pipe in (pipes[:1] if self.verdict.where else pipes) if (size := inches(pipe))]
        for size in sizes_above(min(known, default=None)):
            edits = _resized_run(self.record, side, size, start) | _without(self.record, outdated)
            yield Candidate(f"widen the {side} to {size:g} in", edits)

    def _wider_inlet(self) -> Ladder:
        return self._widened("inlet", 0, "inlet_loss")

    def _wider_outlet(self) -> Ladder:
        return self._widened("outlet", self._outlet_place(), "built_up_back_pressure")

    def _shorter_inlet(self) -> Ladder:
        pipes = self.record.get("inlet", ())
        if not all("length" in pipe for pipe in pipes):
            return
        lengths = [pipe["length"] for pipe in pipes]
        for share in (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05):
            shorter = [math.floor(length * share * 100) / 100 for length in lengths]
            if sum(shorter) >= SHORTEST_INLET:
                edits = {(self.tag, f"inlet.{place}.length"): length for place, length in enumerate(shorter, 1)}
                title = f"shorten the inlet to {self._show(sum(shorter), 'm')}"
                yield Candidate(title, edits | _without(self.record, "inlet_loss"))

    def _heavier_outlet(self) -> Ladder:
        place = self._outlet_place()
        for name, keys in pipe_changes.heavier(self.record["outlet"][place]):
            edits = _at(self.tag, f"outlet.{place + 1}.", keys) | _without(self.record, "built_up_back_pressure")
            yield Candidate(f"use {name} for {self.verdict.where}", edits)

    def _wider_pipe(self) -> Ladder:
        for size in sizes_above(inches(self.record)):
            yield Candidate(f"widen {self.tag} to {size:g} in", _at(self.tag, "", resized(self.record, size)))

    def _heavier_pipe(self) -> Ladder:
        for name, keys in pipe_changes.heavier(self.record):
            yield Candidate(f"use {name} for {self.tag}", _at(self.tag, "", keys))

    def _wider_header(self) -> Ladder:
        for step in range(2):
            for header in self.trials.downstream(self.tag)[:6]:
                for size in sizes_above(inches(header))[step : step + 1]:
                    yield Candidate(
                        f"widen {header['tag']} to {size:g} in", _at(header["tag"], "", resized(header, size))
                    )

    def _wider_headers(self) -> Ladder:
        headers = [self.record] * (self.record["kind"] == "header") + self.trials.downstream(self.tag)
        for step in range(3 if len(headers) > 1 else 0):
            edits: dict[tuple[str, str], Any] = {}
            for header in headers:
                for size in sizes_above(inches(header), step + 1)[-1:]:
                    edits |= _at(header["tag"], "", resized(header, size))
            sizes = ("one size", "two sizes", "three sizes")[step]
            yield Candidate(f"widen each header from {headers[0]['tag']} to {headers[-1]['tag']} by {sizes}", edits)

    def _bellows(self) -> Ladder:
        if self.record.get("type") == "conventional":
            yield self._set("fit a balanced bellows valve", type="bellows", cold_set_pressure=None)

    def _more_blowdown(self) -> Ladder:
        present = self._fact("blowdown")
        for percent in range(math.floor(present * 100 + 1e-6) + 1, MOST_BLOWDOWN + 1) if present else ():
            yield self._set(f"raise the blowdown to {percent} %", blowdown={"share": percent / 100})

    def _orifices(self, direction: int) -> Ladder:
        letters = list(valves.ORIFICE_AREAS)[::direction]
        try:
            area = self.record.get("orifice_area")
            present = valves.nearest_letter(area) if area else valves.orifice_letter(self.record.get("size", ""))
        except OutOfRange:
            return
        for letter in letters[letters.index(present) + 1 :][:6]:
            size = valves.STANDARD_SIZES[letter]
            edits = _at(self.tag, "", {"size": size, **dict.fromkeys(OF_THE_OLD_VALVE)})
            edits |= _without(self.record, *ENTERED_RESULTS)
            # A pipe may not be narrower than the valve's connection.
            for side, connection in zip(("inlet", "outlet"), size.split(letter), strict=True):
                edits |= _resized_run(self.record, side, min(s for s in pipe_changes.SIZES if s >= float(connection)))
            yield Candidate(f"fit a {size} valve", edits)

    def _larger_orifice(self) -> Ladder:
        return self._orifices(1)

    def _smaller_orifice(self) -> Ladder:
        return self._orifices(-1)

    def _larger_disk(self) -> Ladder:
        return _larger_disks([self.record])

    def _larger_relief(self) -> Ladder:
        devices = [self.trials.records[tag] for tag in self.record.get("relieved_by", ())]
        ladders = [_larger_disks(devices)]
        ladders += [
            Candidates(self.trials, self.verdict._replace(tag=d["tag"]), self.units)._larger_orifice() for d in devices
        ]
        for ladder in ladders if self.verdict.rule in ("shell-pressure", "shell-stress") else ():
            for title, edits in ladder:
                yield Candidate(title, {**edits, (self.tag, "peak_pressure"): None})

    def _thicker_vessel(self) -> Ladder:
        """The low side's: the shell, or the channel where the shell is the source."""
        shell, tubes = (self.record.get(side, {}) for side in ("shell", "tubes"))
        vessels = (
            ("shell", "shell", "shell.wall", shell),
            ("channel", "tubes", "tubes.channel.wall", tubes.get("channel", {})),
        )
        for name, side, path, vessel in vessels if self.verdict.rule == "shell-stress" else ():
            for wall in pipe_changes.PLATES:
                if wall > vessel.get("wall", math.inf):
                    edits = _at(self.tag, "", {path: wall, f"{side}.measured_wall": None})
                    yield Candidate(f"renew the {name} with a wall of {self._show(wall, 'm')}", edits)

    def _fact(self, name: str) -> float:
        """A number that the verdict's sheet holds as the records stand; 0 if it has none."""
        result = self.trials.result(self.verdict, {})
        verdict = self.trials.verdict(self.verdict, {})
        value = result["sheets"][result["sheets"][verdict.sheet]["main"]]["facts"].get(name) if verdict else None
        return value if isinstance(value, float) else 0.0

    def _cold_setting(self) -> Ladder:
        held, setting = self._fact("constant_back_pressure"), self._fact("set_pressure")
        if 0 < held < setting:
            cold = _rounded(setting - held, math.floor)
            yield self._set(f"set it cold at {self._show(cold, 'Pa(g)')}", cold_set_pressure={"gauge": cold})

    def _lower_setting(self) -> Ladder:
        setting = _rounded(self._fact("set_pressure") + (self.verdict.margin or 0.0), math.floor)
        if 0 < setting < self._fact("set_pressure"):
            title = f"lower the set pressure to {self._show(setting, 'Pa(g)')}"
            edits = _at(self.tag, "", {"set_pressure": {"gauge": setting}, "cold_set_pressure": None})
            yield Candidate(title, edits | _without(self.record, *ENTERED_RESULTS))

    def _stronger_supports(self) -> Ladder:
        for factor in (1, 2) if self.verdict.scenario == TUBE_RUPTURE else (1,):
            if rating := _rounded(factor * (self.verdict.value or 0.0), math.ceil, 2):
                yield self._set(f"strengthen the supports to {self._show(rating, 'N')}", support_rating=rating)

    def _computed_value(self) -> Ladder:
        names = {"rated_flow": "rated_flow", "inlet_loss": "inlet_loss", "built_up_back_pressure": "back_pressure"}
        if computed := self._fact(f"computed_{names.get(self.verdict.where)}"):
            place = [scenario["name"] for scenario in self.record["scenarios"]].index(self.verdict.scenario) + 1
            edits = {(self.tag, f"scenarios.{place}.{self.verdict.where}"): _rounded(computed, math.ceil)}
            yield Candidate(f"replace the entered {self.verdict.where} by the computed one", edits)


def _at(tag: str, prefix: str, keys: Pipe) -> dict[tuple[str, str], Any]:
    return {(tag, prefix + key): value for key, value in keys.items()}


def _without(device: Record, *results: str) -> dict[tuple[str, str], Any]:
    places = range(1, len(device.get("scenarios", ())) + 1)
    return {(device["tag"], f"scenarios.{place}.{result}"): None for place in places for result in results}


def _resized_run(device: Record, side: str, size: float, start: int = 0) -> dict[tuple[str, str], Any]:
    edits: dict[tuple[str, str], Any] = {}
    for place, pipe in list(enumerate(device.get(side, ()), 1))[start:]:
        edits |= _at(device["tag"], f"{side}.{place}.", resized(pipe, size))
    return edits


def _larger_disks(devices: Sequence[Record]) -> Ladder:
    for disk in devices:
        if disk.get("type") == "rupture-disk" and disk.get("inlet"):
            for size in sizes_above(inches(disk if disk.get("size", "").endswith(" in") else disk["inlet"][-1])):
                edits = _at(disk["tag"], "", {"size": f"{size:g} in"}) | _without(disk, *ENTERED_RESULTS)
                edits |= _resized_run(disk, "inlet", size) | _resized_run(disk, "outlet", size)
                yield Candidate(f"enlarge {disk['tag']} and its piping to {size:g} in", edits)


def _rounded(value: float, towards: Callable[[float], int], digits: int = 4) -> float:
    if value <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return float(f"{towards(round(value / step, 6)) * step:.{digits}g}")
