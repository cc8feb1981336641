"""A run of pipe: a device's inlet or outlet, a line or a header."""

from typing import Annotated, Any

from pydantic import model_validator

from rules.errors import OutOfRange
from rules.physics.piping import FITTINGS, MATERIALS, outside_diameter, pipe_dimensions
from rules.records.choices import ANCHORINGS, chooser
from rules.records.quantities import write_quantity
from rules.records.scrutiny import ROUNDING, Part, Scrutiny
from rules.records.sizes import SCHEDULES, parse_pipe_size, parse_schedule, split_pipe, split_wall
from rules.records.spelling import Unreadable, letters, quoted
from rules.records.value_type import Model, ValueType, key
from rules.records.values import Label, Length, LengthOrZero, Resistance, choice, pairs, parse_count, parse_name

THICKEST_BORE = 0.2
"""As a share of the outside diameter. The thickest standard pipe, ½ in XXS, has 0.3."""

MATERIAL_NAMES = {letters(name): name for name in MATERIALS}
MATERIAL_NAMES |= {"cs": "carbon-steel", "ss": "stainless-steel", "stainless": "stainless-steel"}
MATERIAL_NAMES |= {"aluminum": "aluminium", "fibercement": "fibre-cement"}

_choose_fitting = chooser("a known fitting (loss_k takes any other)", list(FITTINGS))


def parse_fittings(typed: Any) -> dict[str, int]:
    """How many there are of each fitting."""
    fittings: dict[str, int] = {}
    for text, count in pairs(typed, "elbow-90-lr: 2"):
        name = _choose_fitting(text)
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


Material = Annotated[str, ValueType("text", _parse_material, choices=tuple(MATERIALS), literal=True)]
Fittings = Annotated[
    Any, ValueType("fittings", parse_fittings, _write_fittings, choices=tuple(FITTINGS), compound=True)
]


class Pipe(Model):
    """A run of one bore."""

    name: Label = key("What verdicts call this pipe.")
    size: Annotated[str, ValueType("pipe size", parse_pipe_size)] = key("Nominal size, such as 2 in or DN50.")
    schedule: Annotated[str, ValueType("choice", parse_schedule, choices=SCHEDULES)] = key(
        "Schedule of the nominal size."
    )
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
                try:
                    parts = split(text)
                except Unreadable:
                    continue  # The key's own parser reports it, with its path.
                if parts != {name: text} and (others := typed.keys() - {name}).isdisjoint(parts):
                    typed = {other: typed[other] for other in typed if other in others} | parts
        return typed


def settle_pipe(pipe: Part, at: str, scrutiny: Scrutiny) -> None:
    """Refuses dimensions that do not fit together."""
    bore = pipe.get("inside_diameter")
    if "size" in pipe:
        across = outside_diameter(pipe["size"])
        if bore is not None and not THICKEST_BORE * across < bore <= across * (1 + ROUNDING):
            shown = write_quantity(bore, "length")
            scrutiny.refuse(f"{at}inside_diameter", f"{shown} cannot be the bore of a {pipe['size']} pipe")
        if 2 * pipe.get("wall", 0) >= across:
            shown = write_quantity(pipe["wall"], "length")
            scrutiny.refuse(f"{at}wall", f"{shown} leaves no bore in a {pipe['size']} pipe")
        if "schedule" in pipe:
            try:
                bore = bore or pipe_dimensions(pipe["size"], pipe["schedule"])[0]
            except OutOfRange:
                message = f"there is no schedule {pipe['schedule']} in {pipe['size']}; give wall instead"
                scrutiny.refuse(f"{at}schedule", message)
    if bore is not None and 2 * pipe.get("roughness", 0) >= bore:
        scrutiny.refuse(f"{at}roughness", f"{write_quantity(pipe['roughness'], 'length')} would fill the bore")
