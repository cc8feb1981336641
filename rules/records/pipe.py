"""A run of pipe: a device's inlet or outlet, a line or a header."""

import math
import re
from typing import Annotated, Any

from pydantic import model_validator

from rules.errors import OutOfRange
from rules.physics.piping import FITTINGS, MATERIALS, outside_diameter, pipe_dimensions
from rules.records.choices import ANCHORINGS, BRANCH_FITTINGS, chooser
from rules.records.numbers import plain_signs
from rules.records.quantities import write_quantity
from rules.records.scrutiny import ROUNDING, Part, Scrutiny
from rules.records.sizes import SCHEDULES, parse_pipe_size, parse_schedule, split_pipe, split_wall
from rules.records.spelling import Unreadable, letters, quoted
from rules.records.value_type import Model, ValueType, as_text, key
from rules.records.values import (
    Label,
    Length,
    LengthOrZero,
    Resistance,
    Rise,
    choice,
    pairs,
    parse_count,
    parse_name,
    show_pairs,
)

THICKEST_BORE = 0.2
"""As a share of the outside diameter. The thickest standard pipe, ½ in XXS, has 0.3."""

MATERIAL_NAMES = {letters(name): name for name in MATERIALS}
MATERIAL_NAMES |= {"cs": "carbon-steel", "ss": "stainless-steel", "stainless": "stainless-steel"}
MATERIAL_NAMES |= {"aluminum": "aluminium", "fibercement": "fibre-cement"}

_choose_fitting = chooser("a known fitting (enter any other as a loss coefficient K)", list(FITTINGS))
_choose_branch = chooser("a branch fitting", BRANCH_FITTINGS)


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


def _parse_branches(typed: Any) -> list[dict[str, str]]:
    """A list of sizes and fittings, which may also be one text: `2 in weldolet; 3 in tee`."""
    if isinstance(typed, str):
        typed = [part for part in re.split(r"[;\n]|, ", typed) if letters(part) not in ("", "none")]
    return [_parse_branch(branch) for branch in (typed if isinstance(typed, list) else [typed])]


def _parse_branch(typed: Any) -> dict[str, str]:
    if isinstance(typed, str):
        parts = re.fullmatch(r"(?is)(.*?)[\s:]*((?:forged |welding )?tee|[a-z]*olet|wol)?\s*", plain_signs(typed))
        typed = {"size": parts[1], "fitting": parts[2]} if parts else {}
    if not isinstance(typed, dict) or not typed.get("size") or typed.keys() - {"size", "fitting"}:
        raise Unreadable("a branch has a size and a fitting, as in {size: 2 in, fitting: weldolet}")
    try:
        branch = {"size": parse_pipe_size(as_text(typed["size"]))}
        return branch | ({"fitting": _choose_branch(as_text(typed["fitting"]))} if typed.get("fitting") else {})
    except Unreadable as error:
        # A reading that a spreadsheet would allow is that of one size, and cannot stand for the whole list.
        raise Unreadable(str(error)) from None


def _show_branches(typed: Any) -> str:
    return typed if isinstance(typed, str) else "; ".join(" ".join(branch.values()) for branch in typed)


def _parse_material(text: str) -> str:
    return MATERIAL_NAMES.get(letters(text)) or parse_name(text)


Material = Annotated[str, ValueType("text", _parse_material, choices=tuple(MATERIALS), literal=True)]
Fittings = Annotated[
    Any, ValueType("fittings", parse_fittings, _write_fittings, choices=tuple(FITTINGS), compound=True, show=show_pairs)
]
Branches = Annotated[Any, ValueType("branches", _parse_branches, list, compound=True, show=_show_branches)]


class Pipe(Model):
    """A run of one bore."""

    name: Label = key("What verdicts call this pipe.", usual=True)
    size: Annotated[str, ValueType("pipe size", parse_pipe_size)] = key(
        "Nominal size, such as 2 in or DN50.",
        "nominal size",
        headings="nominal? size, nps, dn, nb, nominal diameter|bore, size schedule",
        usual=True,
    )
    schedule: Annotated[str, ValueType("choice", parse_schedule, choices=SCHEDULES)] = key(
        "Schedule of the nominal size.", usual=True
    )
    inside_diameter: Length = key("The bore, where no size and schedule give it.", headings="id, i_d, bore")
    wall: Length = key(
        "Wall thickness, where no schedule gives it.", "wall thickness", headings="wall? thickness, wt, w_t"
    )
    length: LengthOrZero = key("Length along the pipe.", headings="total|straight|physical|actual length", usual=True)
    loss_k: Resistance = key(
        "Sum of the loss coefficients of anything not under fittings.",
        "loss coefficient K",
        column="Loss K",
        headings="total|sum|fittings|resistance|loss k factor?, loss|resistance coefficient k?, σk",
    )
    fittings: Fittings = key("How many there are of each fitting.", usual=True)
    roughness: LengthOrZero = key("Absolute roughness of the wall.", headings="absolute roughness")
    material: Material = key("What the wall is made of.", headings="moc, material construction")
    anchoring: Annotated[str, choice("a way of anchoring", ANCHORINGS)] = key(
        "How the pipe is held, which affects the speed of a wave in a liquid."
    )
    rise: Rise = key("How much higher its end is than its start; negative for a fall.", headings="elevation change")
    support_span: Length = key(
        "The longest span between major supports. An inlet's is not judged.",
        headings="maximum|longest|unsupported? span length?, maximum? support|hanger spacing|span",
    )
    branches: Branches = key(
        "Its branch connections, each with a size and a fitting: weldolet or tee.", headings="branch connections?"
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
    if abs(pipe.get("rise", 0)) > pipe.get("length", math.inf) * (1 + ROUNDING):
        rise, length = (write_quantity(pipe[name], "length") for name in ("rise", "length"))
        scrutiny.refuse(f"{at}rise", f"{rise} is impossible in a pipe that is {length} long")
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
        for branch in pipe.get("branches", ()):
            if outside_diameter(branch["size"]) > across:
                scrutiny.refuse(f"{at}branches", f"a {branch['size']} branch is wider than its {pipe['size']} pipe")
    if bore is not None and 2 * pipe.get("roughness", 0) >= bore:
        scrutiny.refuse(f"{at}roughness", f"{write_quantity(pipe['roughness'], 'length')} would fill the bore")
