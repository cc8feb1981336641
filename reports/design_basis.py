"""A device's design basis, read from its logged result: what the data sheet and the site's table show."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from reports.drawings.logged import LoggedSheet, sheets_of
from reports.shown_state import Reading
from reports.units import number, show
from rules.engine.verdict import Verdict


class Case(NamedTuple):
    """One scenario, in SI. What is not known is None. The losses are fractions of the set pressure."""

    name: str
    fluid: str
    temperature: float | None
    relieving_pressure: float | None
    source: str
    """Where the load comes from."""
    load: float | None
    """The required flow of the protected item."""
    capacity: Verdict | None
    installed_area: float | None
    inlet_loss: float | None
    built_up: float | None
    total_back_pressure: float | None

    @property
    def usage(self) -> float | None:
        """The load over the capacity. Devices that share the load count together."""
        return self.capacity.usage if self.capacity and self.capacity.limit else None

    @property
    def required_area(self) -> float | None:
        """The area that would just pass this device's part of the load, at the same pressures."""
        return None if self.installed_area is None or self.usage is None else self.installed_area * self.usage


class DeviceBasis(NamedTuple):
    """A device, in SI."""

    items: list[str]
    """The equipment records that it protects."""
    mawp: float | None
    set_pressure: float | None
    code: str
    cases: list[Case]
    last_test: Mapping[str, Any]
    next_test: str

    @property
    def governing(self) -> Case | None:
        """The case that needs the most of the capacity, among those that could be worked out."""
        return max(self.cases, key=_demand, default=None) if any(map(_demand, self.cases)) else None

    @property
    def installed_area(self) -> float | None:
        """The area that is credited."""
        return next((case.installed_area for case in self.cases if case.installed_area), None)

    @property
    def is_settled(self) -> bool:
        """Whether every case could be worked out, so that no other may govern."""
        return all(case.capacity and case.capacity.margin is not None for case in self.cases)

    def largest(self, loss: str) -> float | None:
        """One of the losses of a `Case`, at its worst. It is not known unless it is in every case."""
        values = [getattr(case, loss) for case in self.cases]
        return None if None in values else max(values, default=None)


def device_bases(reading: Reading) -> dict[str, DeviceBasis]:
    """Those of all the devices in the scope."""
    return {tag: device_basis(reading, tag) for tag in reading.tags if reading.record(tag)["kind"] == "device"}


def device_basis(reading: Reading, tag: str) -> DeviceBasis:
    """Nothing is judged again. The only arithmetic is the required area, and losses over the set pressure."""
    record, sheets = reading.record(tag), sheets_of(reading.results[tag])
    device = next(sheet for sheet in sheets if sheet.subject == "device")
    reliefs = [sheet for sheet in sheets if sheet.subject == "relief"]

    def logged(name: str) -> Any:
        return next((value for sheet in (device, *reliefs) if (value := sheet.value(name)) is not None), None)

    set_pressure = logged("set_pressure")
    scenarios = zip(reliefs, record.get("scenarios", ()), strict=False)
    return DeviceBasis(
        items=device.tags("items"),
        mawp=logged("governing_mawp" if "governing_mawp" in reading.definitions["facts"] else "mawp"),
        set_pressure=set_pressure,
        code=logged("design_code") or record.get("code", ""),
        cases=[_case(sheet, scenario, set_pressure, reading.system) for sheet, scenario in scenarios],
        last_test=max(record.get("tests", ()), key=lambda test: test.get("date", ""), default={}),
        next_test=logged("next_test_date") or "",
    )


def per_cent(fraction: float | None) -> str:
    """To a tenth of a per cent."""
    return show(None, "") if fraction is None else f"{100 * fraction:.1f} %"


def _demand(case: Case) -> float:
    return (case.capacity and case.capacity.usage) or 0.0


def _case(sheet: LoggedSheet, scenario: Mapping[str, Any], set_pressure: float | None, system: str) -> Case:
    def of_set(name: str) -> float | None:
        value = sheet.number(name)
        return value / set_pressure if value is not None and set_pressure else None

    capacity = sheet.verdicts.get("capacity")
    return Case(
        name=sheet.scenario,
        fluid=_fluid(scenario.get("fluid", {}), sheet, system),
        temperature=sheet.number("temperature") or scenario.get("temperature"),
        relieving_pressure=sheet.number("relieving_pressure"),
        source=_source(scenario, sheet, capacity),
        load=sheet.number("required_flow") if capacity is None or capacity.value is None else capacity.value,
        capacity=capacity,
        installed_area=sheet.number("credited_area") or sheet.number("orifice_area"),
        inlet_loss=of_set("inlet_loss"),
        built_up=of_set("built_up_back_pressure"),
        total_back_pressure=of_set("total_back_pressure"),
    )


def _fluid(fluid: Mapping[str, Any], sheet: LoggedSheet, system: str) -> str:
    name = fluid.get("label") or fluid.get("name") or "mixture" * ("composition" in fluid)
    phase = sheet.value("phase") or fluid.get("phase", "")
    if name:
        return f"{name} ({phase})" if phase else str(name)
    if "molar_mass" in fluid:
        return f"{phase}, M {number(fluid['molar_mass'], 3)}"
    return f"{phase}, {show(fluid['density'], 'kg/m3', system)}" if "density" in fluid else phase or "not given"


def _source(scenario: Mapping[str, Any], sheet: LoggedSheet, capacity: Verdict | None) -> str:
    sharers = sheet.tags("sharing")
    if "required_flow" not in scenario and (capacity is None or capacity.value is None):
        return "not known"
    if logged := sheet.value("load_source"):
        source = str(logged)
    elif "required_flow" in scenario:
        source = f"entered: {scenario['basis']}" if "basis" in scenario else "entered"
    else:
        source = "stated on another device"
    return f"{source}, shared with {', '.join(sharers)}" if sharers else source
