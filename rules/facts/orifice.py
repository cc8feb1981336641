"""The area and the discharge coefficient that a valve is credited with."""

from rules.engine import Fact, by_subject, count, each, first, given, known, largest, missing, smallest, when
from rules.facts import fluid
from rules.facts.device import API_520, device_size, device_type, effective_area, orifice_area
from rules.facts.sharing import OWN_RULE
from rules.facts.site import entered, inch
from rules.physics.valves import GAS_COEFFICIENT, LIQUID_COEFFICIENT, TWO_PHASE_COEFFICIENT

LARGEST_REAL_AREA = 1.4
"""Makers' real areas are up to this many times the effective area of their letter."""
HIGHEST_LIQUID_COEFFICIENT = 0.85
HIGHEST_CERTIFIED_COEFFICIENT = 0.9
"""A certified coefficient is 0.9 of the measured one, so none is higher."""

device_coefficient = Fact(
    "device_coefficient", "K_d,dev", "1", "Discharge coefficient of the device", key="discharge_coefficient"
)
_by_phase = when(fluid.is_gas, GAS_COEFFICIENT, fluid.is_liquid, LIQUID_COEFFICIENT, TWO_PHASE_COEFFICIENT)
default_coefficient = Fact(
    "default_coefficient",
    "K_d,API",
    "1",
    "Effective discharge coefficient for the phase",
    _by_phase,
    origin="default",
    source=API_520,
)
known_phase = Fact("known_phase", "phase_known", "", "Phase, if it is known", first(fluid.phase, ""))
phases = Fact("phases", "phases", "", "Phases of the device's scenarios", each("reliefs", known_phase))
_is_of_one_phase = (count("reliefs") < 2) | (smallest(phases) == largest(phases))
discharge_coefficient = Fact(
    "discharge_coefficient",
    "K_d",
    "1",
    "Discharge coefficient",
    when(
        ~known(device_coefficient),
        _by_phase,
        first(fluid.is_gas, True) | _is_of_one_phase,
        device_coefficient,
        default_coefficient * smallest(device_coefficient / GAS_COEFFICIENT, 1.0),
    ),
    key="scenario.discharge_coefficient",
    origin=when(known(device_coefficient), "computed", "default"),
    source=API_520,
)
has_coefficient = Fact(
    "has_coefficient",
    "K_d entered",
    "",
    "A discharge coefficient is entered",
    given("discharge_coefficient") | by_subject(relief=given("scenario.discharge_coefficient"), other=False),
)
takes_gas_ratio = (
    known(device_coefficient)
    & ~entered("scenario_coefficient", "scenario.discharge_coefficient")
    & ~fluid.is_gas
    & ~_is_of_one_phase
)

has_area = entered("orifice_area", "orifice_area")
letter_area = Fact(
    "letter_area", "A_API", "m2", "Effective area of the orifice letter", effective_area(device_size), source="API 526"
)
_has_both = has_area & known(letter_area)
# API's effective coefficients go with its effective areas. With a real area they would gain about 16 %.
credited_area = Fact(
    "credited_area",
    "A_c",
    "m2",
    "Area that is credited",
    when(_has_both & ~has_coefficient, smallest(orifice_area, letter_area), orifice_area),
)
_is_above_letter = _has_both & (orifice_area > 1.01 * letter_area)
takes_letter_area = _is_above_letter & ~has_coefficient
is_of_another_size = Fact(
    "is_of_another_size",
    "other size",
    "",
    "The area is too large for the orifice letter",
    _has_both & (orifice_area > LARGEST_REAL_AREA * letter_area),
    source=OWN_RULE,
)
has_bare_area = Fact(
    "has_bare_area",
    "bare area",
    "",
    "Nothing tells whether the area is a real or an effective one",
    has_area & ~known(letter_area) & ~has_coefficient,
)
mixes_real_and_effective = Fact(
    "mixes_real_and_effective",
    "real with effective",
    "",
    "A real area has an effective coefficient",
    _is_above_letter & has_coefficient & (discharge_coefficient > HIGHEST_CERTIFIED_COEFFICIENT),
    source=OWN_RULE,
)
has_gas_coefficient = Fact(
    "has_gas_coefficient",
    "gas K_d",
    "",
    "A liquid has a gas's coefficient",
    has_coefficient & fluid.is_liquid & (discharge_coefficient > HIGHEST_LIQUID_COEFFICIENT),
    source=OWN_RULE,
)

upstream_disk = Fact(
    "upstream_disk", "disk under", "", "A rupture disk stands under the valve", key="upstream_disk", default=False
)
combination_factor = Fact(
    "combination_factor",
    "K_c",
    "1",
    "Combination factor for a rupture disk under the valve",
    when(upstream_disk, 0.9, 1.0),
    key="combination_factor",
    origin="default",
    source="ASME VIII, UG-127",
)
has_disk_under = upstream_disk | (combination_factor < 1)

E_ORIFICE = 0.196 * inch**2
has_small_orifice = Fact(
    "has_small_orifice",
    "small",
    "",
    "The orifice is no larger than E",
    when(
        known(letter_area),
        (letter_area <= 1.01 * E_ORIFICE) & ~is_of_another_size,
        orifice_area <= 1.01 * E_ORIFICE,
    ),
    source="API 526",
)
relieves_liquid = Fact(
    "relieves_liquid",
    "on liquid",
    "",
    "It relieves only liquid",
    by_subject(
        device=when(count("reliefs") == 0, missing("scenarios"), (smallest(phases) == "liquid") & _is_of_one_phase),
        other=fluid.is_liquid,
    ),
)
# Any other valve that is called thermal is judged as a conventional one.
is_thermal_relief = Fact(
    "is_thermal_relief",
    "thermal",
    "",
    "It is a thermal relief valve: called so, no larger than E, and on liquid",
    (device_type == "thermal") & has_small_orifice & relieves_liquid,
)
