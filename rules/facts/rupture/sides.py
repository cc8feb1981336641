"""The two sides of an exchanger, and their fluids. The one at the higher pressure is the source, the other is low."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from rules.engine import Fact, Formula, first, given, known, missing, solver, sqrt, when
from rules.errors import NeedsEntry
from rules.facts.site import R, atmosphere
from rules.physics import fluid as library
from rules.physics.constants import GAS_VISCOSITY, LIQUID_VISCOSITY

MELHEM_2018 = "Melhem, on the dynamics of tube failure (2018)"
SIDES = {"tubes": "tube side", "shell": "shell side"}
OWN_DEFAULT = "The default is this project's own"


class Pair:
    """A fact that both sides have. It is declared for the low side and for the source when a formula first asks."""

    def __init__(self, name: str, symbol: str, unit: str, title: str, tubes: Formula, shell: Formula) -> None:
        self._described = name, symbol, unit, title
        self.tubes, self.shell = tubes, shell

    def on(self, side: str) -> Formula:
        """The fact of `tubes` or of `shell`."""
        return self.tubes if side == "tubes" else self.shell

    @cached_property
    def low(self) -> Fact:
        """The fact of the side that is overpressured."""
        return self._of("low", "low", "low side", when(shell_is_source, self.tubes, self.shell))

    @cached_property
    def source(self) -> Fact:
        """The fact of the side at the higher pressure."""
        return self._of("high", "high", "source", when(shell_is_source, self.shell, self.tubes))

    def _of(self, side: str, mark: str, words: str, formula: Formula) -> Fact:
        name, symbol, unit, title = self._described
        return Fact(f"{side}_{name}", _marked(symbol, mark), unit, f"{title}, {words}", formula)


def _marked(symbol: str, mark: str) -> str:
    return f"{symbol}{',' if '_' in symbol else '_'}{mark}"


def both(
    name: str,
    symbol: str,
    unit: str,
    title: str,
    formula: Callable[[str], Formula] | None = None,
    *,
    key: str = "",
    default: str | None = None,
    origin: Callable[[str], Formula] | None = None,
    source: str = "",
) -> Pair:
    """Declares a fact for each side. Without a formula it is entered under its name, or else under `key`."""
    key = key or ("" if formula else name)
    facts = [
        Fact(
            f"{side}_{name}",
            _marked(symbol, "tube" if side == "tubes" else side),
            unit,
            f"{title}, {words}",
            formula(side) if formula else None,
            key=key and f"{side}.{key}",
            default=default,
            origin=origin(side) if origin else "computed",
            source=source,
        )
        for side, words in SIDES.items()
    ]
    return Pair(name, symbol, unit, title, *facts)


pressure = both("pressure", "P", "Pa(a)", "Operating pressure")
shell_is_source = Fact(
    "shell_is_source",
    "shell is source",
    "",
    "The shell has the higher pressure, so the channel takes the load",
    first(pressure.shell > pressure.tubes, False),
)


@solver(version=2, answer={"phase": ("Phase", "")})
def side_state(
    side: str, fluid: dict[str, Any], pressure: float, temperature: float | None, quality: float | None
) -> library.State:
    """Phase and properties from CoolProp; for gas in a liquid that does not flash, from those of the two parts."""
    try:
        return library.state_of(fluid, pressure, temperature, quality)
    except NeedsEntry as needed:
        raise NeedsEntry(needed.key.replace("scenario", side, 1)) from None


fluid = both("fluid", "fluid", "", "Fluid")
stated_temperature = both("stated_temperature", "T_stated", "K", "Temperature as stated", key="temperature")
quality = both("quality", "x_v", "1", "Vapour quality")
stated_phase = both("stated_phase", "phase_stated", "", "Phase as stated", key="fluid.phase")
is_named = both("is_named", "named", "", "The fluid is given by name", lambda side: given(f"{side}.fluid.name"))
is_mixture = both(
    "is_mixture",
    "by composition",
    "",
    "The fluid is given by composition",
    lambda side: given(f"{side}.fluid.composition"),
)
is_flashed = both(
    "is_flashed",
    "flashed",
    "",
    "The fluid is given by name or by composition",
    lambda side: is_named.on(side) | is_mixture.on(side),
)
is_looked_up = both(
    "is_looked_up",
    "looked up",
    "",
    "The fluid is given by name, by composition or by its two parts",
    lambda side: is_flashed.on(side) | (given(f"{side}.fluid.gas_fraction") & ~given(f"{side}.fluid.density")),
)
state = both(
    "state",
    "state",
    "",
    "State of the fluid",
    lambda side: side_state(
        side, fluid.on(side), pressure.on(side), first(stated_temperature.on(side), None), first(quality.on(side), None)
    ),
)


def _looked_up_or(name: str, otherwise: Callable[[str], Formula | float]) -> Callable[[str], Formula]:
    def formula(side: str) -> Formula:
        found = state.on(side)[name]
        looked_up = when(found == None, missing(f"{side}.fluid.{name}"), found)  # noqa: E711
        return when(is_looked_up.on(side), looked_up, otherwise(side))

    return formula


def _property(name: str, symbol: str, unit: str, title: str, otherwise: Callable[[str], Formula] | None = None) -> Pair:
    formula = _looked_up_or(name, otherwise or (lambda side: missing(f"{side}.fluid.{name}")))
    return both(name, symbol, unit, title, formula, key=f"fluid.{name}")


def _with_default(name: str, symbol: str, unit: str, title: str, default: Callable[[str], Formula | float]) -> Pair:
    def origin(side: str) -> Formula:
        return when(is_looked_up.on(side), "computed", "default")

    return both(
        name, symbol, unit, title, _looked_up_or(name, default), key=f"fluid.{name}", origin=origin, source=OWN_DEFAULT
    )


phase = both("phase", "phase", "", "Phase", _looked_up_or("phase", stated_phase.on))
temperature = both(
    "temperature",
    "T",
    "K",
    "Temperature",
    lambda side: when(is_looked_up.on(side), state.on(side)["temperature"], stated_temperature.on(side)),
)
molar_mass = _property("molar_mass", "M", "kg/kmol", "Molar mass")
k = _property("k", "k", "1", "Ratio of specific heats")
z = _with_default("z", "Z", "1", "Compressibility factor", lambda side: 1.0)
omega = _property("omega", "ω", "1", "Omega parameter")
vapour_pressure = _property("vapour_pressure", "P_v", "Pa(a)", "Vapour pressure")
bulk_modulus = both("bulk_modulus", "K_s", "Pa", "Isentropic bulk modulus", key="fluid.bulk_modulus")
viscosity = _with_default(
    "viscosity", "μ", "Pa s", "Viscosity", lambda side: when(phase.on(side) == "gas", GAS_VISCOSITY, LIQUID_VISCOSITY)
)


def _density(side: str) -> Formula:
    of_gas = pressure.on(side) * molar_mass.on(side) / (z.on(side) * R * temperature.on(side))
    return when(phase.on(side) == "gas", of_gas, missing(f"{side}.fluid.density"))


density = _property("density", "ρ", "kg/m3", "Density", _density)


def _sound_speed(side: str) -> Formula:
    return when(
        phase.on(side) == "gas",
        sqrt(k.on(side) * pressure.on(side) / density.on(side)),
        phase.on(side) == "two-phase",
        sqrt(pressure.on(side) / (omega.on(side) * density.on(side))),
        known(bulk_modulus.on(side)),
        sqrt(bulk_modulus.on(side) / density.on(side)),
        missing(f"{side}.fluid.sound_speed"),
    )


sound_speed = _property("sound_speed", "c_0", "m/s", "Speed of sound in the open fluid", _sound_speed)
low_holds_gas = first(phase.low == "gas", False)
boils = both(
    "boils",
    "boils",
    "",
    "The liquid boils above atmospheric pressure",
    lambda side: (phase.on(side) == "liquid") & first(vapour_pressure.on(side) > atmosphere, False),
)
