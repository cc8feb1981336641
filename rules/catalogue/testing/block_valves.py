from rules.engine import Fact, Rule, first, known, when
from rules.facts.orifice import has_disk_under

block_valves = Fact("block_valves", "block valves", "", "Block valves at the inlet and outlet", key="block_valves")
telltale = Fact("telltale", "telltale", "", "The space between rupture disk and valve has a telltale", key="telltale")

is_unsecured = first(block_valves == "unsecured", False)
lacks_telltale = has_disk_under & ~first(telltale, True)
faults = Fact(
    "isolation_faults",
    "n_faults",
    "1",
    "Ways in which the device can be shut off unnoticed",
    when(is_unsecured, 1, 0) + when(lacks_telltale, 1, 0),
)


class BlockValves(Rule):
    """Nothing may shut a device off unnoticed. A block valve before or behind it must be of full area, and locked or
    sealed open. A leak into the space between a rupture disk and a valve raises the burst pressure, so that space
    needs a gauge or other telltale."""

    id, version = "block-valves", 1
    severity, topic = "code", "testing"
    title = "Block valves and telltale"
    source = "ASME VIII, UG-127, UG-135 and Appendix M"
    advice = "Lock or car-seal the block valves open. Fit a gauge between the rupture disk and the valve."
    judged_on = ("device",)
    applies = known(block_valves) | has_disk_under
    unit = "1"
    require = faults <= 0
    exceeded = when(
        is_unsecured & lacks_telltale,
        "A block valve is not locked or sealed open, and the rupture disk has no telltale.",
        is_unsecured,
        "A block valve is not locked or sealed open.",
        "The space between the rupture disk and the valve has no telltale.",
    )
    pass_needs = [when(has_disk_under, telltale, True)]
