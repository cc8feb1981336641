"""A header: a pipe that collects what devices and other headers discharge."""

from rules.records.choices import is_open_air
from rules.records.pipe import Pipe, settle_pipe
from rules.records.record import Tagged
from rules.records.scrutiny import Part, Scrutiny
from rules.records.value_type import key
from rules.records.values import BackPressure, Destination, MassFlow, PressureDrop


class Header(Pipe, Tagged):
    """One run of a tree of headers."""

    discharges_to: Destination = key(
        "atmosphere, or the tag of the next header.",
        "destination",
        headings="flows|connects|routed to, downstream header?, destination",
        usual=True,
    )
    outlet_pressure: BackPressure = key(
        "The pressure at the end of the last header, without a flare tip's drop, in place of a destination.",
        headings="exit|end|back pressure",
    )
    pressure_drop: PressureDrop = key("What a flare tip or seal loses at a stated flow. It goes with the flow squared.")
    at_flow: MassFlow = key("The mass flow at which that pressure drop holds.", "flow at the pressure drop")


def settle_header(header: Part, scrutiny: Scrutiny) -> None:
    """Refuses values of a header that cannot hold together."""
    settle_pipe(header, "", scrutiny)
    scrutiny.above_vacuum(header, "", "outlet_pressure")
    scrutiny.either(header, "", "discharges_to", "outlet_pressure")
    if is_open_air(header.get("tag", "")):
        scrutiny.refuse("tag", "as a destination this name means the open air; give the header another tag")
