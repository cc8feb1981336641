"""A run of pipe: a device's inlet or outlet, a line or a header."""

from typing import Annotated, Any

from pydantic import model_validator

from rules.records.choices import ANCHORINGS
from rules.records.entry import Entry, Model, key
from rules.records.quantities import write_quantity
from rules.records.scrutiny import Part, Scrutiny
from rules.records.sizes import SCHEDULES, parse_pipe_size, parse_schedule, split_pipe, split_wall
from rules.records.spelling import Unreadable, letters, quoted
from rules.records.units import INCH
from rules.records.values import Length, LengthOrZero, Name, Resistance, choice, pairs, parse_count, parse_name

MATERIAL_NAMES = {"cs": "carbon-steel", "ss": "stainless-steel", "stainless": "stainless-steel"}
MATERIAL_NAMES |= {"aluminum": "aluminium", "fibercement": "fibre-cement"}


def parse_fittings(typed: Any) -> dict[str, int]:
    """How many there are of each fitting."""
    fittings: dict[str, int] = {}
    for text, count in pairs(typed, "elbow-90-lr: 2"):
        name = parse_name(text).casefold()
        if name in fittings:
            raise Unreadable(f"{name} is listed twice")
        fittings[name] = parse_count(count)
        if fittings[name] < 0:
            raise Unreadable(f"{quoted(count)} is impossible as the number of {name}")
    return dict(sorted(fittings.items()))


def _write_fittings(fittings: dict[str, int]) -> dict[str, str]:
    return {name: str(count) for name, count in fittings.items()}


def _parse_material(text: str) -> str:
    return MATERIAL_NAMES.get(letters(text)) or parse_name(text)


Material = Annotated[str, Entry("text", _parse_material)]
Fittings = Annotated[Any, Entry("fittings", parse_fittings, _write_fittings, compound=True)]


class Pipe(Model):
    """A run of one bore."""

    name: Name = key("What verdicts call this pipe.")
    size: Annotated[str, Entry("pipe size", parse_pipe_size)] = key("Nominal size, such as 2 in or DN50.")
    schedule: Annotated[str, Entry("choice", parse_schedule, choices=SCHEDULES)] = key("Schedule of the nominal size.")
    inside_diameter: Length = key("The bore, where no size and schedule give it.")
    wall: Length = key("Wall thickness, where no schedule gives it.")
    length: LengthOrZero = key("Length along the pipe.")
    loss_k: Resistance = key("Sum of the loss coefficients of anything not under fittings.")
    fittings: Fittings = key("How many there are of each fitting.")
    roughness: LengthOrZero = key("Absolute roughness of the wall.")
    material: Material = key("What the wall is made of.")
    anchoring: Annotated[str, choice("a way of anchoring", ANCHORINGS)] = key(
        "How the pipe is held, which bears on the speed of a wave in a liquid."
    )

    @model_validator(mode="before")
    @classmethod
    def _spread_size(cls, typed: Any) -> Any:
        """One value may say more than its key, as `size: NPS 2 SCH STD` does."""
        for name, split in (("size", split_pipe), ("schedule", split_wall)):
            if isinstance(typed, dict) and isinstance(text := typed.get(name), str):
                parts = split(text)
                others = typed.keys() - {name}
                if parts != {name: text} and others.isdisjoint(parts):
                    typed = {other: typed[other] for other in typed if other in others} | parts
        return typed


def settle_pipe(pipe: Part, at: str, scrutiny: Scrutiny) -> None:
    """Refuses dimensions that do not fit together."""
    bore = pipe.get("inside_diameter")
    if "size" in pipe:
        nominal = float(pipe["size"].removesuffix(" in")) * INCH
        # The smallest pipes are well over twice their nominal size across; from 14 in the two are equal.
        widest = nominal + 0.8 * INCH
        if bore is not None and not nominal / 4 < bore < widest:
            shown = write_quantity(bore, "length")
            scrutiny.refuse(f"{at}inside_diameter", f"{shown} cannot be the bore of a {pipe['size']} pipe")
        if 2 * pipe.get("wall", 0) >= nominal + 0.25 * INCH:
            shown = write_quantity(pipe["wall"], "length")
            scrutiny.refuse(f"{at}wall", f"{shown} leaves no bore in a {pipe['size']} pipe")
    if bore is not None and 2 * pipe.get("roughness", 0) >= bore:
        scrutiny.refuse(f"{at}roughness", f"{write_quantity(pipe['roughness'], 'length')} would fill the bore")
