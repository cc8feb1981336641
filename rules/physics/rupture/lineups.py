"""Which of the low side's devices are open to it at one time."""

import math
from collections.abc import Sequence

from rules.physics.rupture.forms import Vent


def in_service(vents: Sequence[Vent]) -> list[Vent]:
    """The devices that count: no spare, and no supplemental device, which counts only in a fire."""
    return [vent for vent in vents if vent["role"] not in ("spare", "supplemental")]


def lineups(vents: Sequence[Vent]) -> list[list[Vent]]:
    """Those in service; then each spare in the place of the largest; then with the supplemental devices too.

    The worst line-up gives the peak, so only the first can earn a pass. The others give their devices' forces.
    """
    serving = in_service(vents)
    rest = sorted(serving, key=_flow_area)[:-1]
    supplemental = [vent for vent in vents if vent["role"] == "supplemental"]
    with_spares = [[*rest, vent] for vent in vents if vent["role"] == "spare"]
    return [serving, *with_spares, *([serving + supplemental] if supplemental else [])]


def _flow_area(vent: Vent) -> float:
    valve = vent["valve"]
    return valve["area"] if valve else math.pi / 4 * min(pipe["diameter"] for pipe in vent["inlet"]) ** 2
