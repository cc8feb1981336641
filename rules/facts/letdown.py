"""A letdown as a source of sound: a relief device, or the valve ahead of a line. Three ways to its sound power."""

from rules.engine import (
    Fact,
    Formula,
    by_subject,
    first,
    given,
    largest,
    log10,
    out_of_range,
    smallest,
    solver,
    sqrt,
    when,
)
from rules.facts import fluid
from rules.facts.device import rated_pressure
from rules.facts.discharge import line_flow, total_back_pressure
from rules.facts.nozzle import critical_ratio, k
from rules.facts.rating import relief_flow
from rules.facts.site import R, atmosphere
from rules.physics import sound
from rules.physics.media import Medium

MELHEM = "Melhem, Estimate Vibration Risk for Relief and Process Piping (2012)"
SILENT = 0.0
"""The level, in dB, of a source that adds nothing: a millionth of a microwatt."""


@solver(version=1)
def mixture_jet_velocity(medium: Medium, upstream: float, downstream: float) -> float:
    """The omega method's velocity after an ideal expansion to the higher of the choking and downstream pressures."""
    return sound.mixture_jet_velocity(medium, upstream, downstream)


stated_upstream_pressure = Fact(
    "upstream_pressure", "P_up", "Pa(a)", "Pressure ahead of the letdown", key="scenario.upstream_pressure"
)
stated_upstream_temperature = Fact(
    "upstream_temperature", "T_up", "K", "Temperature ahead of the letdown", key="scenario.upstream_temperature"
)
recovery_factor = Fact("recovery_factor", "F_L", "1", "Pressure recovery factor", key="scenario.recovery_factor")
_has_upstream_state = Fact(
    "has_upstream_state",
    "upstream entered",
    "",
    "A pressure or a temperature ahead of the line is entered",
    given("scenario.upstream_pressure") | given("scenario.upstream_temperature"),
)
has_letdown = Fact(
    "has_letdown",
    "letdown",
    "",
    "A letdown lies ahead of the line",
    _has_upstream_state
    | given("scenario.recovery_factor")
    | given("scenario.flow_coefficient")
    | given("scenario.distance_from_source"),
)
behind_device = Fact(
    "letdown_pressure",
    "P_behind",
    "Pa(a)",
    "Pressure behind the device",
    when(
        first(total_back_pressure + atmosphere >= rated_pressure, False),
        out_of_range("The back pressure is so high that a device cannot pass its rated flow."),
        total_back_pressure + atmosphere,
    ),
)

upstream_pressure = Fact(
    "letdown_inlet_pressure",
    "P_ld,1",
    "Pa(a)",
    "Pressure at the letdown's inlet",
    by_subject(line=stated_upstream_pressure, other=rated_pressure),
)
upstream_temperature = Fact(
    "letdown_inlet_temperature",
    "T_ld",
    "K",
    "Temperature at the letdown's inlet",
    by_subject(line=stated_upstream_temperature, other=fluid.temperature),
)
downstream_pressure = Fact(
    "letdown_outlet_pressure",
    "P_ld,2",
    "Pa(a)",
    "Pressure at the letdown's outlet",
    by_subject(line=fluid.line_pressure, other=behind_device),
)
flow = Fact("letdown_flow", "m_ld", "kg/s", "Flow through the letdown", by_subject(line=line_flow, other=relief_flow))
pressure_ratio = Fact(
    "letdown_ratio", "r_p", "1", "Pressure behind the letdown over that ahead", downstream_pressure / upstream_pressure
)
is_idle = first(flow <= 0, False) | by_subject(line=first(pressure_ratio >= 1, False), other=False)
"""Nothing flows, or no pressure is lost."""


def of_gas(level: Formula) -> Formula:
    """A level that only a flowing gas has. In a header, other sources add nothing to it."""
    return when(is_idle | ~fluid.is_gas, SILENT, level)


def _carucci_mueller(ratio: Formula, temperature: Formula) -> Formula:
    return 36 * log10(1 - ratio) + 20 * log10(flow) + 12 * log10(temperature / fluid.molar_mass) + 126.1


plain_level = Fact(
    "source_sound_power",
    "L_W,0",
    "dB",
    "Sound power at the source",
    of_gas(_carucci_mueller(pressure_ratio, upstream_temperature)),
    source="Carucci and Mueller",
)

gas_work = fluid.z * R * upstream_temperature / fluid.molar_mass
"""P/ρ of the gas ahead of the letdown."""
jet_velocity = Fact(
    "jet_velocity",
    "u_j",
    "m/s",
    "Velocity of the jet",
    when(
        fluid.is_gas,
        sqrt(2 * k / (k - 1) * gas_work * (1 - largest(pressure_ratio, critical_ratio) ** ((k - 1) / k))),
        fluid.is_liquid,
        sqrt(2 * (upstream_pressure - downstream_pressure) / fluid.density),
        mixture_jet_velocity(fluid.omega_medium, upstream_pressure, downstream_pressure),
    ),
    source=MELHEM,
)
jet_power = Fact("jet_power", "W_j", "W", "Kinetic power of the jet", flow * jet_velocity**2 / 2)


def level_of(watts: Formula) -> Formula:
    """A power in decibels above one picowatt."""
    return 10 * log10(watts) + 120


# A liquid that boils behind the letdown is as loud as any other two-phase jet.
_stays_liquid = fluid.is_liquid & first(fluid.vapour_pressure <= downstream_pressure, True)
efficiency = Fact(
    "acoustic_efficiency",
    "η",
    "1",
    "Fraction of the jet's power that becomes sound",
    when(_stays_liquid, 1e-8, 0.01),
    source=MELHEM,
)
energy_level = Fact(
    "source_energy_level",
    "L_E,0",
    "dB",
    "Sound power at the source, by the energy method",
    when(is_idle, SILENT, level_of(efficiency * jet_power)),
    source=MELHEM,
)

staged_level = Fact(
    "staged_sound_power",
    "L_st",
    "dB",
    "Sound power of the louder stage, to the choking pressure or on from it",
    when(
        pressure_ratio < critical_ratio,
        largest(
            _carucci_mueller(critical_ratio, upstream_temperature),
            _carucci_mueller(pressure_ratio / critical_ratio, upstream_temperature),
        ),
        plain_level,
    ),
    source=MELHEM,
)
corrected_level = Fact(
    "source_corrected_level",
    "L_C,0",
    "dB",
    "Corrected sound power at the source, at most 2 % of the jet's power",
    of_gas(smallest(staged_level, level_of(0.02 * jet_power))),
    source=MELHEM,
)
