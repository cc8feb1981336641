"""A fluid: a name, or a phase with its properties."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import model_validator

from rules.records.choices import PHASES
from rules.records.composition import Composition, settle_composition
from rules.records.fluid_names import is_code, substance_named
from rules.records.numbers import rounded
from rules.records.quantities import parse_molar_mass, parse_viscosity, write_number
from rules.records.scrutiny import Part, Scrutiny
from rules.records.spelling import quoted
from rules.records.value_type import Model, ValueType, key
from rules.records.values import (
    NUMBER,
    Density,
    Expansion,
    Fraction,
    Label,
    PressureLevel,
    SpecificHeat,
    Speed,
    Stress,
    choice,
    quantity,
)

PROPERTIES = {
    "gas": ("molar_mass", "k", "z", "viscosity"),
    "liquid": (
        "density",
        "viscosity",
        "sound_speed",
        "bulk_modulus",
        "vapour_pressure",
        "critical_pressure",
        "omega",
        "specific_heat",
        "expansion_coefficient",
    ),
    "two-phase": ("density", "omega", "viscosity", "sound_speed", "gas_fraction", "gas", "liquid"),
}
DEFINING = {"molar_mass", "density", "gas_fraction"}
"""Without one of these, properties cannot stand in for a name."""

IDEAL_GAS_RATIOS = (1.0, 1.67)
"""Published tables give k down to 1 and a little under, and data sheets a dense gas's real cp/cv."""

MOLAR_MASS = ValueType("molar mass", parse_molar_mass, write_number, ("kg/kmol",))
VISCOSITY = replace(quantity("viscosity"), parse=parse_viscosity).above_zero()


class Substance(Model):
    """A fluid of one phase, or one part of a frozen mixture."""

    name: Label = key(
        "A pure fluid's name, such as nitrogen or steam, in place of its properties.",
        headings="fluid|medium|media name?, relief|process|service fluid|medium",
        loose="product, substance, chemical",
        usual=True,
    )
    phase: Annotated[str, choice("a phase", PHASES)] = key(
        "The phase that the properties describe.", headings="fluid|relief? phase|state", usual=True
    )
    molar_mass: Annotated[float, MOLAR_MASS.where(lambda mass: 1 <= mass <= 2000, "from 1 to 2000")] = key(
        "Molar mass of a gas, in kg/kmol.", headings="gas|vapour? mw|m_w|mwt, gas|vapour? molecular weight|mass, molwt"
    )
    k: Annotated[float, NUMBER.where(lambda k: 0.95 <= k <= 2, "from 0.95 to 2")] = key(
        "A gas's ideal ratio of specific heats.",
        "ratio of specific heats k",
        headings="k? cp_cv ratio?, k? ratio specific? heat, heat capacity ratio, "
        "isentropic|adiabatic exponent|coefficient|index, gamma, γ, kappa, gas|ideal k",
        loose="k factor",
    )
    z: Annotated[float, NUMBER.where(lambda z: 0.05 <= z <= 3, "from 0.05 to 3")] = key(
        "A gas's compressibility.",
        "compressibility Z",
        headings="z factor, gas? compressibility factor?, comp|compr|compress factor",
    )
    density: Density = key(
        "Density of a liquid or a mixture, at the relieving pressure or a line's own.",
        headings="liquid|mass|relief density, rho, ρ",
    )
    viscosity: Annotated[Any, VISCOSITY] = key(
        "Dynamic viscosity, or a kinematic one beside the density.",
        headings="dynamic|absolute|liquid|gas|vapour viscosity",
    )
    sound_speed: Speed = key(
        "Speed of sound in a liquid or a mixture, before the wall slows it.",
        "speed of sound",
        headings="sonic|sound|acoustic velocity|speed",
    )
    bulk_modulus: Stress = key("A liquid's isentropic bulk modulus, in place of its speed of sound.")
    vapour_pressure: PressureLevel = key("A liquid's vapour pressure.", headings="saturation pressure")
    critical_pressure: PressureLevel = key("A liquid's critical pressure.")
    specific_heat: SpecificHeat = key("A liquid's specific heat, for thermal expansion.", headings="liquid? cp")
    expansion_coefficient: Expansion = key(
        "A liquid's cubic expansion coefficient.", headings="cubic|cubical|thermal expansion coefficient"
    )

    @model_validator(mode="before")
    @classmethod
    def _by_name(cls, typed: Any) -> Any:
        return {"name": typed} if isinstance(typed, str) else typed


class Fluid(Substance):
    """What flows in a scenario, or fills a side of an exchanger."""

    label: Label = key("The plant's name for it. No rule reads it.", "plant name")
    composition: Composition = key(
        "A mixture's components, each with its mole fraction or mole %, in place of a name or properties.",
        headings="fluid|gas|molar|mole composition",
    )
    omega: Annotated[float, NUMBER.above_zero()] = key(
        "The omega parameter of a two-phase mixture, or of a liquid that flashes.",
        "omega parameter",
        headings="ω, omega parameter",
    )
    gas_fraction: Fraction = key("Fraction of gas by mass in a frozen mixture, which does not flash.")
    gas: Substance = key("The gas of a frozen mixture.")
    liquid: Substance = key("The liquid of a frozen mixture.")


def settle_fluid(holder: Part, at: str, scrutiny: Scrutiny, name: str = "fluid") -> None:
    """Refuses properties that contradict the phase or each other. An empty fluid is no fluid."""
    fluid = holder.get(name)
    if not fluid:
        holder.pop(name, None)
        return
    if "quality" in holder and fluid.keys() <= {"name", "composition", "phase", "label"}:
        scrutiny.either(holder, at, "temperature", "quality")
        if holder["quality"] != {"gas": 1, "liquid": 0}.get(fluid.get("phase"), holder["quality"]):
            scrutiny.refuse(f"{at}quality", f"a {fluid['phase']} cannot have this quality; leave out the phase")
    at = f"{at}{name}."
    for part in ("gas", "liquid"):
        if fluid.get(part) and fluid[part].setdefault("phase", part) != part:
            scrutiny.refuse(f"{at}{part}.phase", f"the {part} of a mixture cannot be {fluid[part]['phase']}")
        settle_fluid(fluid, at, scrutiny, part)
    given = [known for known in fluid if known not in ("name", "composition", "phase", "label")]
    if "composition" in fluid:
        settle_composition(fluid, given, at, scrutiny)
    elif "name" in fluid and given:
        _name_or_properties(fluid, given, at, scrutiny)
    elif given:
        _fit_phase(fluid, given, at, scrutiny)
    if isinstance(fluid.get("viscosity"), dict):
        _make_dynamic(fluid, at, scrutiny)
    if is_code(code := fluid.get("name", "none")) and (substance := substance_named(code)):
        message = f"{quoted(code)} may be a plant's code; write {substance} if that is meant, or give it as the label"
        scrutiny.refuse(f"{at}name", message)
    if "k" in fluid and not IDEAL_GAS_RATIOS[0] < fluid["k"] <= IDEAL_GAS_RATIOS[1]:
        scrutiny.notice(f"{at}k", "k is taken as given, but an ideal gas's lies above 1 and up to 1.67")
    if "vapour_pressure" in fluid and scrutiny.absolute(fluid, "vapour_pressure") != 0:
        scrutiny.above_vacuum(fluid, at, "vapour_pressure")
    scrutiny.above_vacuum(fluid, at, "critical_pressure")
    scrutiny.in_order(fluid, at, "vapour_pressure", "critical_pressure")


def has_use_for(fluid: Part, name: str) -> bool:
    """Whether the fluid, as it is given, would read this key."""
    if name in ("name", "composition"):
        return not fluid.keys() & {"name", *DEFINING}
    if name == "phase" or "name" in fluid or "composition" in fluid:
        return name == "phase"
    return "phase" not in fluid or name in PROPERTIES[fluid["phase"]]


def _make_dynamic(fluid: Part, at: str, scrutiny: Scrutiny) -> None:
    cause = "a kinematic viscosity needs the fluid's density"
    if "density" in fluid:
        fluid["viscosity"] = rounded(fluid["viscosity"]["kinematic"] * fluid["density"])
    elif scrutiny.spreadsheet:
        scrutiny.set_aside(fluid, at, "viscosity", f"it is read as not known: {cause}", is_needed=True)
    else:
        del fluid["viscosity"]
        scrutiny.refuse(f"{at}viscosity", f"{cause}; give that, or the dynamic viscosity in cP")


def _name_or_properties(fluid: Part, given: list[str], at: str, scrutiny: Scrutiny) -> None:
    if not scrutiny.spreadsheet:
        scrutiny.refuse(f"{at}name", f"give either the fluid's name or its properties ({', '.join(given)}), not both")
    elif fluid.keys() & DEFINING:
        notice = "where a fluid has both a name and properties, the properties are used and the name is its label"
        if fluid.setdefault("label", fluid["name"]) == fluid.pop("name"):
            scrutiny.notice(f"{at}name", notice)
        else:
            scrutiny.unused.append(f"{at}name")
        _fit_phase(fluid, given, at, scrutiny)
    else:
        for name in given:
            scrutiny.set_aside(fluid, at, name, "it is not used where a named fluid has neither molar mass nor density")


def _fit_phase(fluid: Part, given: list[str], at: str, scrutiny: Scrutiny) -> None:
    if "phase" not in fluid and "molar_mass" in fluid and "k" in fluid:
        fluid["phase"] = "gas"
    if "phase" not in fluid:
        return
    for name in given:
        if name in PROPERTIES[fluid["phase"]]:
            continue
        if scrutiny.spreadsheet:
            scrutiny.set_aside(fluid, at, name, f"it is not used where the phase is {fluid['phase']}")
        else:
            own = ", ".join(PROPERTIES[fluid["phase"]])
            scrutiny.refuse(at + name, f"a {fluid['phase']} fluid has no {name}; correct the phase, or give {own}")
