"""Standing waves in a valve's inlet, and the flow that excites them."""

from rules.engine import PI, Fact, Formula, count, each, first, missing, one, out_of_range, sqrt, total, when
from rules.facts import fluid, pipe
from rules.facts.device import is_pilot
from rules.facts.discharge import velocity
from rules.facts.inlet import inlet_area
from rules.facts.inlet_waves import sound_speed, wave_length
from rules.facts.letdown import MELHEM
from rules.facts.opening import natural_frequency
from rules.facts.rating import relief_flow

ONSET_STROUHAL, LOUDEST_STROUHAL = 0.6, 0.4


def _of_inlet(value: Formula) -> Formula:
    return when(count("inlet") == 0, missing("inlet"), value)


line_velocity = Fact("line_velocity", "u_line", "m/s", "Velocity in the line", one("line", velocity))
line_sound_speed = Fact(
    "line_sound_speed", "c_line", "m/s", "Speed of sound in the line", one("line", fluid.open_sound_speed)
)
branch_length = Fact("branch_length", "L_b", "m", "Length of the branch", _of_inlet(total(each("inlet", pipe.length))))
mouth = Fact("branch_mouth", "d", "m", "Bore at the branch's mouth", _of_inlet(one("inlet", pipe.inside_diameter)))
corner_radius = Fact("corner_radius", "r_mouth", "m", "Radius of the mouth's corner", key="corner_radius", default=0.0)

branch_frequency = Fact(
    "branch_frequency",
    "f_a",
    "Hz",
    "Frequency of the closed branch (higher modes at 3, 5, … times)",
    line_sound_speed / (4 * (branch_length + 0.425 * mouth)),
    source=MELHEM,
)
shedding_frequencies = [
    Fact(
        f"shedding_frequency_{mode}",
        f"f_s,{mode}",
        "Hz",
        f"Frequency at which the mouth sheds vortices, mode {mode}",
        0.33 * (mode - 0.25) * line_velocity / (mouth + corner_radius),
        source=MELHEM,
    )
    for mode in (1, 2)
]
onset_velocity = Fact(
    "onset_velocity",
    "u_onset",
    "m/s",
    "Line velocity at which the branch begins to sing",
    branch_frequency * (mouth + corner_radius) / ONSET_STROUHAL,
    source=MELHEM,
)
loudest_velocity = Fact(
    "loudest_velocity",
    "u_loud",
    "m/s",
    "Line velocity at which the branch is loudest",
    branch_frequency * (mouth + corner_radius) / LOUDEST_STROUHAL,
    source=MELHEM,
)

closed_wave = Fact(
    "closed_wave_frequency",
    "f_closed",
    "Hz",
    "First standing wave of the inlet, valve closed (higher ones at 3, 5, … times)",
    when(wave_length > 0, sound_speed / (4 * wave_length), out_of_range("An inlet of no length has no standing wave.")),
)
open_wave = Fact(
    "open_wave_frequency",
    "f_open",
    "Hz",
    "First standing wave of the inlet, valve open (higher ones at 2, 3, … times)",
    2 * closed_wave,
)
inlet_velocity = Fact(
    "inlet_velocity", "u_in", "m/s", "Velocity in the inlet", relief_flow / (fluid.density * inlet_area)
)
inlet_onset = Fact(
    "inlet_onset_velocity",
    "u_in,onset",
    "m/s",
    "Velocity at which the inlet's own flow begins to excite it",
    open_wave * sqrt(4 * inlet_area / PI) / ONSET_STROUHAL,
    source=MELHEM,
)
INLET_WAVES = [
    closed_wave,
    open_wave,
    when(first(is_pilot, False), None, natural_frequency),
    inlet_velocity,
    inlet_onset,
]
"""For information beside a valve's stability. A pilot valve has no spring whose frequency could be estimated."""
