"""The flow through a control valve that has failed wide open, and through its bypass."""

from rules.engine import Fact, constant, first, known, largest, missing, smallest, sqrt, when
from rules.facts.codes import relieving_pressure
from rules.facts.loads import source
from rules.facts.loads.method import sign
from rules.facts.stated_fluid import is_named

IEC = "IEC 60534-2-1"
CV_AREA = constant("N", "m2", "Flow area of a Cv of 1", 2.4015e-5)
KV_PER_CV = 0.865
LEAST_RATIO = 0.68
"""The liquid critical pressure ratio factor at the critical point."""

kv = Fact("metric_flow_coefficient", "K_v", "1", "Full-open Kv", key="scenario.metric_flow_coefficient")
cv = Fact(
    "open_valve_cv",
    "C_v,open",
    "1",
    "Full-open Cv",
    when(known(kv), kv / KV_PER_CV, missing("scenario.flow_coefficient")),
    key="scenario.flow_coefficient",
    source=IEC,
)
bypass_cv = Fact(
    "bypass_flow_coefficient", "C_v,by", "1", "Cv of the bypass", key="scenario.bypass_flow_coefficient", default=0.0
)
piping_factor = Fact("piping_factor", "F_p", "1", "Piping geometry factor", key="scenario.piping_factor", default=1.0)
open_area = Fact(
    "open_valve_area",
    "A_cv",
    "m2",
    "Flow area of the valve and its bypass",
    CV_AREA * piping_factor * (cv + bypass_cv),
    source=IEC,
)
drop = Fact(
    "open_valve_drop",
    "ΔP_cv",
    "Pa",
    "Pressure drop across the valve",
    largest(source.pressure - relieving_pressure, 0.0),
)

stated_xt = Fact("stated_xt", "x_T", "1", "Pressure drop ratio factor", key="scenario.xt")
choked_ratio = Fact(
    "choked_drop_ratio",
    "x_ch",
    "1",
    "Pressure drop ratio that chokes the valve",
    first(stated_xt, 1.0) * source.k / 1.4,
    source=IEC,
)
ratio = Fact(
    "drop_ratio",
    "x",
    "1",
    "Pressure drop ratio that drives the flow",
    smallest(drop / source.pressure, choked_ratio),
    source=IEC,
)
expansion_factor = Fact("expansion_factor", "Y", "1", "Expansion factor", 1 - ratio / (3 * choked_ratio), source=IEC)
gas_flow = Fact(
    "open_valve_gas_flow",
    "m_cv,g",
    "kg/s",
    "Flow of gas through the valve",
    open_area * expansion_factor * sqrt(ratio * source.pressure * source.density),
    source=IEC,
)

recovery_factor = Fact("open_valve_recovery", "F_L", "1", "Pressure recovery factor", key="scenario.recovery_factor")
critical_ratio = Fact(
    "liquid_critical_ratio",
    "F_F,0",
    "1",
    "Liquid critical pressure ratio factor; its least without a critical pressure",
    first(0.96 - 0.28 * sqrt(source.vapour_pressure / source.critical_pressure), LEAST_RATIO),
    source=IEC,
)
choked_drop = Fact(
    "choked_liquid_drop",
    "ΔP_ch",
    "Pa",
    "Pressure drop that chokes the liquid",
    recovery_factor**2 * (source.pressure - critical_ratio * smallest(source.vapour_pressure, source.pressure)),
    source=IEC,
)
can_choke = sign(
    "liquid_can_choke",
    "A recovery factor is entered, and the source holds no vapour",
    known(recovery_factor) & ((source.phase == "liquid") | (is_named & (source.state["quality"] == 0))),
)
liquid_flow = Fact(
    "open_valve_liquid_flow",
    "m_cv,l",
    "kg/s",
    "Flow of liquid through the valve",
    open_area * sqrt(when(can_choke, smallest(drop, choked_drop), drop) * source.density),
    source=IEC,
)

outflow = Fact("outflow_credit", "m_out", "kg/s", "Outflow that goes on", key="scenario.outflow_credit", default=0.0)
inflow = when(source.is_gas, gas_flow, liquid_flow)
load = largest(inflow - outflow, 0.0)
can_overfill = Fact("can_overfill", "fills", "", "The source's liquid can fill the item", key="scenario.can_overfill")
lacks_xt = source.is_gas & ~known(stated_xt)
