"""What registers call each key, besides its own name. See `words.phrases` for the notation.

A plain name settles a column. A loose one counts only where no other column has a plain name for the same key.
"""

from typing import NamedTuple


class Names(NamedTuple):
    """The names of one key."""

    plain: str = ""
    loose: str = ""


RECORD = {
    "tag": Names("tag no|id|name?, tagno, kks tag|no|code?"),
    "kind": Names("kind, record kind|type"),
    "plant_unit": Names("process|plant|operating? unit no|name|id|code?", "plant no|name|area?, process area"),
    "description": Names("", "service description?, duty, equipment description"),
    "documents": Names("p_id|pid|drawing|document|datasheet no|reference?, reference document?, data_sheet no?"),
}

PIPE = {
    "size": Names("nominal? size, nps, dn, nb, nominal diameter|bore, size schedule"),
    "inside_diameter": Names("id, i_d, bore"),
    "wall": Names("wall? thickness, wt, w_t"),
    "length": Names("total|straight|physical|actual length"),
    "loss_k": Names("total|sum|fittings|resistance|loss k factor?, loss|resistance coefficient k?, σk"),
    "fittings.elbow-90": Names("no? 90? elbow"),
    "fittings.elbow-90-lr": Names("no? 90? lr|long_radius elbow"),
    "fittings.elbow-45": Names("no? 45 elbow"),
    "fittings.tee-branch": Names("no? tee|tees"),
    "roughness": Names("absolute roughness"),
    "material": Names("moc, material construction"),
}

FLUID = {
    "name": Names("fluid|medium|media name?, relief|process|service fluid|medium", "product, substance, chemical"),
    "phase": Names("fluid|relief? phase|state"),
    "molar_mass": Names("gas|vapour? mw|m_w|mwt, gas|vapour? molecular weight|mass, molwt"),
    "k": Names(
        "k? cp_cv ratio?, k? ratio specific? heat, heat capacity ratio, "
        "isentropic|adiabatic exponent|coefficient|index, gamma, γ, kappa, gas|ideal k",
        "k factor",
    ),
    "z": Names("z factor, gas? compressibility factor?, comp|compr|compress factor"),
    "density": Names("liquid|mass|relief density, rho, ρ"),
    "viscosity": Names("dynamic|absolute|liquid|gas|vapour viscosity"),
    "sound_speed": Names("sonic|sound|acoustic velocity|speed"),
    "vapour_pressure": Names("saturation pressure"),
    "omega": Names("ω, omega parameter"),
    "specific_gravity": Names("sg, s_g, sp_gr, specific gravity, relative density"),
    "liquid_gravity": Names("liquid sg|s_g|sp_gr|specific_gravity|relative_density"),
    "gas_gravity": Names("gas|vapour sg|s_g|sp_gr|specific_gravity|relative_density|gravity"),
}

DEVICE = {
    "tag": Names(
        "valve tag? no|id, valve tag, rupture? disk tag|no, psvno, prvno", "valve name?, name, instrument tag|no"
    ),
    "type": Names("valve design|style, type valve", "style, design type"),
    "size": Names(
        "valve|api|body|nominal|disk size, size orifice, size designation, inlet_x_orifice_x_outlet size?, "
        "inlet_x_outlet size?, inlet_outlet size"
    ),
    "orifice": Names("api|selected|installed? orifice size|letter|designation|code?, designation"),
    "inlet_connection": Names("inlet flange|connection|nozzle size?, valve inlet size?", "inlet size|nps|dn?"),
    "outlet_connection": Names("outlet flange|connection|nozzle size?, valve outlet size?", "outlet size|nps|dn?"),
    "make": Names("manufacturer|mfr|mfg|maker|make model?", "vendor, brand"),
    "protects": Names(
        "protected system|equipment|item|vessel tag|no|id?",
        "equipment|vessel tag? no|id?",
    ),
    "set_pressure": Names(
        "sp, s_p, pset, p_set, set, set point pressure?, set p, setting, pressure setting, burst|bursting pressure"
    ),
    "cold_set_pressure": Names("cdtp, cdsp, cold differential test|set? pressure?, cold set|setting"),
    "superimposed_back_pressure": Names(
        "constant|maximum? superimposed back_pressure?, constant|static back_pressure, sbp"
    ),
    "variable_back_pressure": Names("variable superimposed back_pressure?"),
    "back_pressure": Names("maximum? back_pressure"),
    "mawp": Names(
        "vessel|equipment? mawp|m_a_w_p, maximum allowable working pressure", "vessel|equipment? design pressure"
    ),
    "opening_time": Names("open time"),
    "spring_constant": Names("spring rate|stiffness"),
    "orifice_area": Names("effective|selected|installed|api orifice? area"),
    "entrance_k": Names("inlet? entrance loss? k|coefficient"),
    "inlet.1.size": Names("", "inlet pipe"),
    "outlet.1.size": Names("", "outlet pipe"),
    "inlet.1.loss_k": Names("inlet pipe? k factor?"),
    "outlet.1.loss_k": Names("outlet pipe? k factor?"),
    "outlets": Names("no outlets"),
    "discharges_to": Names(
        "relief|relieves|vent|vents|outlet|vented|routed|discharged to, outlet|relief? destination|disposal, "
        "outlet|relief location, disposal system",
        "flare? header",
    ),
    "support_rating": Names("allowable support|reaction load|force"),
    "outlet_rating": Names("outlet pressure limit"),
    "discharge_coefficient": Names("kd, discharge coefficient"),
    "kr": Names("k_r"),
    "burst_tolerance": Names("", "tolerance"),
}

SCENARIO = {
    "name": Names(
        "governing|relief|sizing|design|controlling|overpressure? scenario name|description?, "
        "sizing|design|relief basis, relief|overpressure cause",
        "cause, basis",
    ),
    "cause": Names("checklist cause"),
    "basis": Names("load basis"),
    "event": Names("common|global event|scenario"),
    "fire": Names("is? fire scenario?"),
    "required_flow": Names(
        "required? relief mass? rate|load|flow|flow_rate, required relief? capacity, "
        "required mass? flow|rate|flow_rate|load, relief required"
    ),
    "rated_flow": Names(
        "rated|stamped|certified|nameplate|actual relief|outlet? capacity|flow_rate|rate, "
        "rated|stamped|certified|nameplate mass? flow"
    ),
    "flow": Names("mass? flow rate?"),
    "temperature": Names("relief|fluid|flowing temperature", "inlet temperature, t"),
    "quality": Names("steam|vapour quality, dryness fraction?, vapour mass fraction"),
    "inlet_loss": Names("inlet pipe? pressure? loss|drop, inlet pipe? dp|δp|d_p|delta_p, ipd"),
    "built_up_back_pressure": Names("built_up, bubp"),
    "sound_speed": FLUID["sound_speed"],
    "upstream_pressure": Names("p1"),
    "upstream_temperature": Names("t1"),
    "recovery_factor": Names("fl, pressure recovery factor"),
    "flow_coefficient": Names("cv"),
}

LINE = {
    "tag": Names("pipe tag? no|id, pipe tag", "pipe"),
    "scenarios.*.pressure": Names("operating|local|pipe|downstream pressure"),
    "scenarios.*.temperature": Names("operating|local|pipe|downstream temperature"),
    "service": Names("pipe? service, pipe type"),
}

HEADER = {
    "tag": Names("header tag? no|id, header tag, pipe no", "header, segment"),
    "discharges_to": Names("flows|connects|routed to, downstream header?, destination"),
    "loss_k": Names("k factor?"),
    "outlet_pressure": Names("exit|end|back pressure"),
}

EXCHANGER = {
    "tag": Names("heat? exchanger tag? no|id, heat? exchanger tag", "heat? exchanger, equipment tag? no?"),
    "relieved_by": Names("valve tag|no|id?, protected by, relief_devices"),
    "tubes.count": Names("no tube, tube quantity|qty"),
    "shell.baffles": Names("no? baffles"),
}

SIDE = {
    "pressure": Names("operating pressure"),
    "temperature": Names("operating temperature"),
    "outside_diameter": Names("od, o_d"),
    "inside_diameter": PIPE["inside_diameter"],
    "wall": PIPE["wall"],
    "design_pressure": Names("", "mawp"),
    "test_pressure": Names("hydrotest|hydro_test|hydrostatic_test pressure"),
    "tensile_strength": Names("uts, ultimate tensile? strength"),
    "corrosion_allowance": Names("ca"),
    "minimum_metal_temperature": Names("mdmt, minimum design metal temperature"),
}

PIPE_ROW = {
    "tag": Names(DEVICE["tag"].plain, "valve"),
    "side": Names("side, inlet_or_outlet, inlet_outlet, pipe side", "location, run, position, end"),
    "order": Names("order, sequence, seq, segment|section no", "no"),
    "pipe.name": Names("pipe no?", "segment|section name?"),
    "pipe.loss_k": Names("k factor?"),
}

DOUBTS: dict[str, dict[str, tuple[str, ...]]] = {
    "device": {
        "pressure, relief|opening pressure": ("set_pressure", "mawp"),
        "mass|gas|vapour|liquid|design|actual? flow rate?, outlet? rate, load, relief|design|outlet? capacity": (
            "scenarios.*.required_flow",
            "scenarios.*.rated_flow",
        ),
        "pipe? length": ("inlet.1.length", "outlet.1.length"),
        "pipe size": ("inlet.1.size", "outlet.1.size"),
        "pipe schedule": ("inlet.1.schedule", "outlet.1.schedule"),
        "pressure drop|loss, dp": ("scenarios.*.inlet_loss", "scenarios.*.built_up_back_pressure"),
    },
    "line": {"inlet pressure": ("scenarios.*.pressure", "scenarios.*.upstream_pressure")},
    "header": {"pressure": ("outlet_pressure",)},
    "exchanger": {
        key.replace("_", " "): (f"shell.{key}", f"tubes.{key}")
        for key in ("pressure", "temperature", "design_pressure", "test_pressure", "wall", "length")
    },
}
"""Headings that could mean two things, with what they could mean."""

UNUSED = {
    "device": {
        "total back_pressure": "it is computed from the superimposed and the built-up back pressure",
        "required|calculated|actual|asme orifice? area": "it is not the effective area of the installed orifice",
        "operating|normal temperature|flow|density, design|ambient temperature": "it is not that at relief",
        "normal pressure": "it need not be the highest operating pressure",
        "allowable? overpressure, allowable accumulation": "it follows from the scenario and the role",
        "inlet|outlet pipe? equivalent length": "give the true length, and the fittings or their K",
        "inlet|outlet pipe? diameter": "head it Size if it is the nominal size, or ID if it is the bore",
        "inlet rating, inlet|outlet class, vessel|equipment type|size|length|diameter": "",
    }
}
"""Headings that are easily taken for a key, with the reason for leaving them out."""
