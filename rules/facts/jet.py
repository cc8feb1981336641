"""A gas jet by IEC 60534-8-3: its flow regime, the sound power that it makes, and the frequency at which that peaks."""

from rules.engine import PI, Assumption, Fact, by_subject, count, known, largest, one, smallest, sqrt, when
from rules.facts import fluid, letdown
from rules.facts.device import device_type, is_disk, orifice_area
from rules.facts.discharge import pipe_state
from rules.facts.nozzle import critical_ratio, gas_coefficient, k

IEC = "IEC 60534-8-3"
MOST_EXPANSION = 22.0
"""Beyond this ratio of pressures a jet grows no louder: the fifth regime."""

valve_correction = Assumption(
    "valve_noise_correction",
    "A_η",
    "1",
    "IEC 60534-8-3's valve correction factor for acoustic efficiency",
    -3.8,
    between=(-5.0, -3.0),
    source=IEC,
)
device_recovery = Fact("device_recovery_factor", "F_L,dev", "1", "Pressure recovery factor of a relief device", 1.0)
recovery = Fact(
    "letdown_recovery_factor",
    "F_L,ld",
    "1",
    "Pressure recovery factor of the letdown",
    by_subject(line=letdown.recovery_factor, other=device_recovery),
)
_drop, _critical_drop = 1 - letdown.pressure_ratio, 1 - critical_ratio
_is_subsonic = Fact(
    "jet_is_subsonic", "subsonic", "", "The jet is slower than sound", _drop <= recovery**2 * _critical_drop, source=IEC
)

# Written with the expansion, of which the standard's x_B and x_CE are the values k^(k/(k−1)) and 22.
expansion = Fact(
    "jet_expansion",
    "Π",
    "1",
    "Pressure ratio through which the jet expands",
    when(
        _is_subsonic,
        1 / (1 - _drop / recovery**2),
        smallest((1 - recovery**2 * _critical_drop) / (critical_ratio * letdown.pressure_ratio), MOST_EXPANSION),
    ),
    source=IEC,
)
mach = Fact(
    "jet_mach",
    "M_j",
    "1",
    "Mach number of the expanded jet",
    sqrt(2 / (k - 1) * (expansion ** ((k - 1) / k) - 1)),
    source=IEC,
)
regime = Fact(
    "flow_regime",
    "regime",
    "1",
    "Flow regime",
    when(_is_subsonic, 1, _drop <= _critical_drop, 2, mach**2 <= 2, 3, expansion < MOST_EXPANSION, 4, 5),
    source=IEC,
)
throat_sound_speed = Fact(
    "throat_sound_speed",
    "c_vc",
    "m/s",
    "Speed of sound where the jet is narrowest",
    sqrt(k * letdown.gas_work * largest(1 / expansion, critical_ratio) ** ((k - 1) / k)),
    source=IEC,
)
stream_power = Fact(
    "stream_power",
    "W_m",
    "W",
    "Stream power",
    letdown.flow * (smallest(mach, 1.0) * throat_sound_speed) ** 2 / 2,
    source=IEC,
)
_exponent = Fact("jet_mach_exponent", "n_j", "1", "Exponent of the jet's Mach number", 6.6 * recovery**2, source=IEC)
efficiency = Fact(
    "jet_efficiency",
    "η_IEC",
    "1",
    "Acoustic efficiency",
    10**valve_correction
    * when(
        regime == 1,
        recovery**2 * mach**3,
        regime == 2,
        _drop / _critical_drop * mach**_exponent,
        regime == 3,
        mach**_exponent,
        mach**2 / 2 * sqrt(2) ** _exponent,
    ),
    source=IEC,
)
level = Fact(
    "source_jet_level",
    "L_J,0",
    "dB",
    "Sound power of the jet",
    letdown.of_gas(letdown.level_of(efficiency * stream_power)),
    source=IEC,
)

flow_coefficient = Fact("flow_coefficient", "C_v", "1", "Flow coefficient", key="scenario.flow_coefficient")
passages = Fact("passages", "N_o", "1", "Flow passages in the valve", key="scenario.passages")
_throat_flux = when(
    _is_subsonic,
    mach * throat_sound_speed / expansion ** (1 / k) / letdown.gas_work,
    gas_coefficient / sqrt(letdown.gas_work),
)
throat_diameter = Fact(
    "throat_diameter",
    "D_vc",
    "m",
    "Diameter of one ideal jet that passes the flow",
    sqrt(4 * letdown.flow / (PI * letdown.upstream_pressure * _throat_flux)),
    origin="estimated",
)
_passages = when(known(passages), passages, 1)
diameter = Fact(
    "jet_diameter",
    "D_j",
    "m",
    "Diameter of the jet",
    by_subject(
        line=when(
            known(flow_coefficient),
            0.0046 * sqrt(flow_coefficient * recovery / _passages),
            throat_diameter / sqrt(_passages),
        ),
        # A modulating pilot's flow says nothing of its orifice.
        other=when(
            is_disk | (~known(orifice_area) & (device_type != "modulating-pilot")),
            throat_diameter,
            sqrt(4 * orifice_area / PI),
        ),
    ),
    source=IEC,
)

_in_outlet = one("outlet", pipe_state)["inlet_sound_speed"]
_sound_speed = by_subject(
    line=fluid.open_sound_speed,
    other=when(count("outlet") > 0, _in_outlet, fluid.open_sound_speed),
)
peak_frequency = Fact(
    "peak_frequency",
    "f_p",
    "Hz",
    "Frequency at which the jet's sound peaks",
    when(
        mach <= 1.4,
        0.2 * mach * throat_sound_speed / diameter,
        0.4 * _sound_speed / (1.25 * diameter * sqrt(mach**2 - 1)),
    ),
    source=letdown.MELHEM,
)
