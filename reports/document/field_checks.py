"""What the codes ask of a device's installation, and no key or rule covers."""

from collections.abc import Iterator

from markupsafe import Markup

from reports.design_basis import device_basis
from reports.document.outline import Chapter
from reports.markup import macro
from reports.shown_state import Reading

SPRING_LOADED = ("conventional", "bellows", "thermal")


def field_checks(reading: Reading) -> Chapter:
    """For each device, the questions for whoever walks it down."""
    devices = [tag for tag in reading.tags if reading.record(tag)["kind"] == "device"]
    pieces = [
        (macro("subheading", tag) if len(reading.tags) > 1 else Markup())
        + macro("bullets", list(_prompts(reading, tag)))
        for tag in devices
    ]
    return Chapter("field-checks", "To check in the field", pieces)


def _prompts(reading: Reading, tag: str) -> Iterator[str]:
    record, basis = reading.record(tag), device_basis(reading, tag)
    kind, items = record.get("type"), [reading.records[item] for item in basis.items if item in reading.records]
    yield "Does the outlet drain, with no pocket in which liquid can collect or freeze?"
    if "block_valves" not in record:
        yield "Are there block valves at the inlet or the outlet? Each must be of full area, and locked or sealed open."
    elif record["block_valves"] != "none":
        yield "Is each block valve of full area, and is its lock or seal intact?"
    if kind == "bellows":
        yield "Is the bonnet vent open and screened, and does it lead to a safe place?"
    if record.get("upstream_disk"):
        yield "Is the rupture disk of a kind that sheds no pieces, and is its telltale read on rounds?"
    if record.get("role") == "spare":
        yield "Can the changeover ever leave the equipment with no device lined up?"
    if basis.code == "asme-i":
        yield "Has the boiler more than 47 m² (500 ft²) of heating surface? It then needs at least two valves."
        yield "Is the valve certified under ASME I? It is taken to be fully open at 3 % overpressure."
    if basis.code == "b31.3":
        yield "Does any setting or accumulation rest on the owner's approval, and is that approval on file?"
    if kind in SPRING_LOADED and any(item.get("type") == "pump" for item in items):
        yield "Is the pump a reciprocating one? After a duplex pump, the setting should be 25 % above its pressure."
