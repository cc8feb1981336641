"""The pressure wave that runs through the low side's liquid in the first milliseconds."""

from rules.engine import PI, Fact, Formula, largest, smallest, solver, sqrt, when
from rules.facts.inlet_waves import slowed_by_wall, wall_stiffness
from rules.facts.rupture import breach, shell, sides
from rules.facts.rupture.sides import MELHEM_2018, shell_is_source
from rules.facts.site import atmosphere
from rules.physics.rupture.forms import Break

OPEN_SHARE = 0.9
"""The share of the free cross-section that the wave is taken to use."""

baffles = Fact("baffles", "N_b", "1", "Number of transverse baffles", key="shell.baffles", default=0)
passes = Fact("shell_passes", "n_p", "1", "Number of shell passes", key="shell.passes", default=1)
_diameter, _length = shell.diameter.low, shell.length.low
free_section = Fact(
    "free_section",
    "A_free",
    "m2",
    "Cross-section that the low side's fluid fills",
    when(
        shell_is_source,
        PI * shell.diameter.tubes**2 / 4,
        PI * (shell.diameter.shell**2 - breach.tube_count * breach.outside_diameter**2) / 4,
    ),
)
free_volume = Fact("free_volume", "V", "m3", "Free volume of the low side", free_section * _length)
wave_area = Fact(
    "wave_area",
    "A_s",
    "m2",
    "Area through which the surge runs",
    when(
        shell_is_source,
        OPEN_SHARE * free_section,
        baffles > 0,
        OPEN_SHARE * free_volume / (((baffles + 1) * _diameter + _length) * passes),
        OPEN_SHARE * free_section / passes,
    ),
    source=MELHEM_2018,
)
stiffness = Fact(
    "vessel_stiffness", "wall_low", "", "Stiffness of the wall", wall_stiffness(shell.material.low, "expansion-joints")
)
wave_speed = Fact(
    "surge_wave_speed",
    "c_surge",
    "m/s",
    "Speed of the surge, slowed by the wall",
    slowed_by_wall(sides.sound_speed.low, sides.density.low, _diameter / shell.wall.low, stiffness),
    source=MELHEM_2018,
)


@solver(version=2)
def displacing_wave(broken: Break, operating_pressure: float, impedance: float) -> float:
    """The pressure Pi at which the liquid makes room for what enters: m(Pi)/ρg(Pi) = As·(Pi − Pr)/(ρl·ce).

    The density ρg is taken at the source's enthalpy, as the jet's energy dissipates.
    """
    from rules.physics.rupture.inflow import inflow_of

    return inflow_of(broken).incident_pressure(operating_pressure, impedance)


_operating, _source = sides.pressure.low, sides.pressure.source
impedance = Fact(
    "surge_impedance",
    "Z_surge",
    "Pa s/m3",
    "Rise in pressure for each unit of inflow by volume",
    sides.density.low * wave_speed / wave_area,
)
_jet_speed = sqrt(2 * (_source - _operating) / sides.density.source)
liquid_inflow = Fact(
    "liquid_inflow",
    "q_break",
    "m3/s",
    "Flow of liquid through the break",
    when(
        breach.is_nozzle,
        2 * breach.break_coefficient * breach.bore_area * _jet_speed,
        breach.break_flow / sides.density.source,
    ),
)
source_may_expand = Fact(
    "source_may_expand", "may expand", "", "The source's liquid may boil", breach.source_is_real | breach.source_flashes
)


def incident(name: str, mark: str, occasion: str, broken: Formula, liquid_inflow: Formula) -> Fact:
    """Declares the pressure of the incident wave from a break. `liquid_inflow` is a liquid's flow by volume."""
    of_liquid = Fact(
        f"{name}liquid_wave",
        f"P_i,l{mark}",
        "Pa(a)",
        f"Incident wave from a liquid{occasion}",
        smallest(_operating + impedance * liquid_inflow, _source),
        source=MELHEM_2018,
    )
    of_expanding = Fact(
        f"{name}expanding_wave",
        f"P_i,g{mark}",
        "Pa(a)",
        f"Incident wave from a fluid that expands{occasion}",
        displacing_wave(broken, _operating, impedance),
        source=MELHEM_2018,
    )
    # A liquid that boils, or is near its critical point, may expand by more than that slows its flow.
    formula = when(
        sides.phase.source != "liquid", of_expanding, source_may_expand, largest(of_liquid, of_expanding), of_liquid
    )
    return Fact(f"{name}incident_pressure", f"P_i{mark}", "Pa(a)", f"Pressure of the incident wave{occasion}", formula)


incident_pressure = incident("", "", "", breach.broken_tube, liquid_inflow)
_rise = incident_pressure - _operating
reflected_surge = Fact(
    "reflected_surge", "P_surge", "Pa(g)", "Reflected surge", _operating + 2 * _rise - atmosphere, source=MELHEM_2018
)
surge_load = Fact(
    "surge_load", "F_vessel", "N", "Load of the surge on the vessel", 2 * _rise * wave_area, source=MELHEM_2018
)
surge_duration = Fact(
    "surge_duration", "t_surge", "s", "Duration of that load", _length / wave_speed, source=MELHEM_2018
)
