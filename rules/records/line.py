"""A line: a pipe that is judged at stated conditions."""

from typing import Annotated

from rules.records import values as v
from rules.records.choices import SERVICES
from rules.records.flows import settle_flows
from rules.records.pipe import Pipe, settle_pipe
from rules.records.record import Tagged
from rules.records.scenario import Scenario, settled_scenarios
from rules.records.scrutiny import Part, Scrutiny
from rules.records.value_type import key


class LineScenario(Scenario):
    """The flow in a line, and the letdown ahead of it if there is one."""

    flow: v.FlowOrZero = key("The flow in the line.", headings="mass? flow rate?", usual=True)
    pressure: v.PressureLevel = key("The pressure in the line.", usual=True)
    upstream_pressure: v.PressureLevel = key("The pressure ahead of the letdown.", headings="p1")
    upstream_temperature: v.Temperature = key("The temperature ahead of the letdown.", headings="t1")
    recovery_factor: v.Efficiency = key(
        "The letdown valve's pressure recovery factor, FL.",
        "recovery factor FL",
        headings="fl, pressure recovery factor",
    )
    flow_coefficient: v.PositiveNumber = key("The letdown valve's Cv.", "flow coefficient Cv", headings="cv")
    passages: v.Count = key("Number of flow passages in the letdown valve's trim.", "number of passages")
    angled_jet: v.YesOrNo = key("Whether the jet leaves the valve at an angle to the pipe.")
    distance_from_source: v.LengthOrZero = key("Length of pipe between the letdown and this line.")
    sonic_branch: v.YesOrNo = key("Whether a branch enters the line at sonic speed.")


class Line(Pipe, Tagged):
    """A line of a line list."""

    service: Annotated[str, v.choice("a service", SERVICES)] = key(
        "What the line is for, which sets its limits.", headings="pipe? service, pipe type", usual=True
    )
    scenarios: list[LineScenario] = key("The cases of flow.", item="scenario", within="{key} for {part}", usual=True)


def settle_line(line: Part, scrutiny: Scrutiny) -> None:
    """Completes a line's stored form, and refuses values that cannot hold together."""
    settle_pipe(line, "", scrutiny)
    for at, scenario in settled_scenarios(line, scrutiny):
        scrutiny.above_vacuum(scenario, at, "pressure", "upstream_pressure")
        scrutiny.in_order(scenario, at, "pressure", "upstream_pressure")
        settle_flows(scenario, at, scrutiny, scrutiny.absolute(scenario, "pressure"), "flow")
