"""A header: a pipe that collects what devices and other headers discharge."""

from rules.records.choices import is_open_air
from rules.records.pipe import Pipe, settle_pipe
from rules.records.record import Tagged
from rules.records.scrutiny import Part, Scrutiny
from rules.records.value_type import key
from rules.records.values import BackPressure, Destination


class Header(Pipe, Tagged):
    """One run of a tree of headers."""

    discharges_to: Destination = key("atmosphere, or the tag of the next header.")
    outlet_pressure: BackPressure = key("The pressure at the end of the last header, in place of discharges_to.")


def settle_header(header: Part, scrutiny: Scrutiny) -> None:
    """Refuses values of a header that cannot hold together."""
    settle_pipe(header, "", scrutiny)
    scrutiny.above_vacuum(header, "", "outlet_pressure")
    scrutiny.either(header, "", "discharges_to", "outlet_pressure")
    if is_open_air(header.get("tag", "")):
        scrutiny.refuse("tag", "as a destination this name means the open air; give the header another tag")
