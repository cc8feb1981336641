"""The headings that no key of the record format declares. See `words.phrases` for the notation.

A plain name settles a column. A loose one counts only where no other column has a plain name for the same key.
"""

from rules.kinds import Headings

_OF_A_FLUID = {
    "scenarios.*.fluid.specific_gravity": Headings("sg, s_g, sp_gr, specific gravity, relative density"),
    "scenarios.*.fluid.liquid_gravity": Headings("liquid sg|s_g|sp_gr|specific_gravity|relative_density"),
    "scenarios.*.fluid.gas_gravity": Headings("gas|vapour sg|s_g|sp_gr|specific_gravity|relative_density|gravity"),
    "scenarios.*.fluid.label": Headings("fluid code|description, stream name?"),
    "scenarios.*.fluid.viscosity": Headings("kinematic|kin viscosity"),
    "scenarios.*.fluid.z": Headings("compressibility|comp|compr factor? z"),
    "scenarios.*.fluid.composition": Headings("gas|fluid|molecular|mole? composition|analysis"),
    "scenarios.*.fluid.specific_heat": Headings("liquid? specific heat capacity?, liquid heat capacity"),
}
_TEST = {
    "tests.*.date": Headings(
        "last|latest? test|inspection|overhaul|calibration|certification|recertification date, "
        "last|latest test|tested|inspection|inspected|overhaul|overhauled|calibrated|certified, date last? tested"
    ),
    "tests.*.by": Headings("tested|inspected|serviced|overhauled|certified by, test shop|company|contractor"),
    "tests.*.work": Headings("work done|performed|carried_out, test|inspection type, repairs"),
    "tests.*.result": Headings("last? test|inspection result, pop test result"),
    "tests.*.as_received_pressure": Headings(
        "as_received|as_found pop|lift|set|opening? test? pressure?, pre_pop|pre_test pop? test? pressure?"
    ),
    "test_interval": Headings(
        "test|inspection|overhaul|recertification|pm interval|frequency|period|cycle", "interval, frequency"
    ),
}
_DEVICE = {
    "tag": Headings("valve reference|identifier"),
    "discharges_to": Headings("goes|piped to"),
    "orifice": Headings(
        "api|selected|installed? orifice size|letter|designation|code?, designation, api letter|designation"
    ),
    "inlet_connection": Headings("inlet flange|connection|nozzle size?, valve inlet size?", "inlet size|nps|dn?"),
    "outlet_connection": Headings("outlet flange|connection|nozzle size?, valve outlet size?", "outlet size|nps|dn?"),
    "back_pressure": Headings("maximum? back_pressure"),
    "total_back_pressure": Headings("maximum? total back_pressure"),
    "overpressure": Headings("allowable|percent|design? over_pressure"),
    "quantity": Headings("quantity valve? installed|required?, valve count, no installed|required|off"),
    "status": Headings("service|operating|duty? status, duty_standby, duty_spare, is|installed? spare|standby"),
    "inlet.1.size": Headings("", "inlet pipe"),
    "outlet.1.size": Headings("", "outlet pipe"),
    "inlet.1.loss_k": Headings("inlet pipe? k factor?"),
    "outlet.1.loss_k": Headings("outlet pipe? k factor?"),
    "model": Headings("valve? model no|name?, figure no, series"),
    "serial_number": Headings("serial no?, ser no"),
    "code": Headings("design|construction|sizing|vessel|applicable|asme code, code stamp"),
    "operating_pressure": Headings("maximum? operating pressure, mop"),
    "variable_back_pressure": Headings("variable superimposed? back_pressure"),
    "outlet_rating": Headings("maximum? outlet pressure rating|limit, bellows pressure? rating|limit"),
    "discharge_coefficient": Headings("discharge coefficient kd?, k_d, kd coefficient|factor"),
    "upstream_disk": Headings(
        "rupture|bursting|burst? disk upstream|inlet|installed|fitted, rd upstream|inlet, with rupture? disk",
        "rupture|bursting|burst disk, rd",
    ),
    "combination_factor": Headings(
        "combination capacity|correction? factor kc?, rupture_disk? ccf, k_c, kc factor, "
        "rupture|bursting? disk correction|combination|derating? coefficient|factor kc?"
    ),
    "telltale": Headings("telltale|tell_tale gauge|indicator?"),
    "block_valves": Headings("block|isolation|isolating valve status|position?, car_seal|car_sealed|cso status?"),
    "scenarios.*.name": Headings("cause over_pressure|relief, over_pressure source"),
    "scenarios.*.required_flow": Headings("required flow|mass|mass_flow capacity"),
    "scenarios.*.rated_flow": Headings("rated flow|mass|mass_flow capacity"),
    "scenarios.*.accumulation": Headings("allowable|percent? accumulation"),
    "scenarios.*.back_pressure_factor": Headings(
        "back_pressure correction? factor|coefficient kb|kw?, back_pressure correction kb|kw?, "
        "k_b, k_w, kb_kw, kb|kw factor"
    ),
    "scenarios.*.basis": Headings("calculation|calc basis|reference, load source"),
    "scenarios.*.latent_heat": Headings("hvap, h_vap, δhvap, enthalpy vaporization, latent? heat vapour"),
    "scenarios.*.temperature": Headings("relief t"),
    "scenarios.*.inlet_loss": Headings("inlet pipe? p drop|loss"),
    "scenarios.*.heat_input": Headings("fire? heat input|absorption|absorbed|load"),
    "scenarios.*.source_pressure": Headings("maximum? source|upstream|supply pressure"),
    "scenarios.*.source_temperature": Headings("source|upstream|supply temperature"),
    "scenarios.*.flow_coefficient": Headings("control_valve|rated|wide_open|full_open cv"),
    "scenarios.*.bypass_flow_coefficient": Headings("bypass valve? cv"),
    "scenarios.*.xt": Headings("x_t"),
}

FITTINGS = {
    "elbow-90": "no? 90? elbow",
    "elbow-90-lr": "no? 90? lr|long_radius elbow",
    "elbow-45": "no? 45 elbow",
    "tee-branch": "no? tee|tees",
}
"""The columns that count one fitting each, besides those headed by its name."""

BY_TABLE = {
    "device": _OF_A_FLUID | _DEVICE | _TEST,
    "line": _OF_A_FLUID,
    "header": {
        "pressure_drop": Headings("flare? tip|seal pressure? drop|loss, tip|seal dp"),
        "at_flow": Headings("flare? tip|seal design|rated? flow, reference flow"),
    },
    "equipment": {
        "type": Headings("item|equipment class|category|type"),
        "diameter": Headings("", "id, i_d, vessel|shell id"),
        "length": Headings("t_t|tan_tan|seam_seam|s_s length|height?, shell|vessel length|height", "height"),
        "elevation": Headings("elevation|height above grade, skirt height, btl elevation"),
        "liquid_level": Headings("hhll, lahh"),
        "drainage": Headings("drainage and? fire_fighting|firefighting"),
        "environment_factor": Headings("insulation|env factor"),
        "shape": Headings("vertical_horizontal"),
        "highest_source_pressure": Headings("highest|maximum? source|upstream|supply pressure, shut_off pressure"),
        "relieved_by": Headings("valve no|tag|id?, relief valve no|tag|id?"),
    },
    "pipe": {
        "tag": Headings("", "valve"),
        "side": Headings("side, inlet_or_outlet, inlet_outlet, pipe side", "location, run, position, end"),
        "order": Headings("order, sequence, seq, segment|section no", "no"),
        "pipe.name": Headings("pipe no?, name", "segment|section name?"),
        "pipe.loss_k": Headings("k factor?"),
    },
    "test": _TEST | {"tests.*.by": Headings(_TEST["tests.*.by"].plain, "technician, inspector, shop, contractor")},
    "cause": {
        "cause": Headings("over_pressure|relief? cause|scenario"),
        "credible": Headings("is? credible|applicable|applies"),
        "reason": Headings(
            "reason|justification|rationale|why not_credible?, not credible because?", "basis, remarks|comments"
        ),
    },
}
"""Besides those that the keys and the kinds declare: for stand-ins, and what only one table's sheets write."""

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
        "required|calculated|actual|asme orifice? area": "it is not the effective area of the installed orifice",
        "operating|normal temperature|flow|density, design|ambient temperature": "it is not that at relief",
        "normal pressure": "it need not be the highest operating pressure",
        "inlet|outlet pipe? equivalent length": "give the true length, and the fittings or their K",
        "inlet|outlet pipe? diameter": "head it Size if it is the nominal size, or ID if it is the bore",
        "inlet rating, inlet|outlet class, inlet|outlet flange rating|class": "",
        "vessel|equipment type|size|length|diameter": "",
    }
}
"""Headings that are easily taken for a key, with the reason why they are none."""

SUPPLEMENTARY = frozenset(
    [
        "attributes",
        "unmapped",
        "code",
        "operating_pressure",
        "operating_temperature",
        "design_temperature",
        "outlet_rating",
        "upstream_disk",
        "combination_factor",
        "telltale",
        "block_valves",
        "test_interval",
        "accumulation",
        "back_pressure_factor",
        "cause",
        "latent_heat",
        "heat_input",
        "source_pressure",
        "source_temperature",
        "specific_heat",
        "composition",
        "shape",
        "heads",
        "drainage",
    ]
)
"""The keys for which registers have columns in their own words, such as `Code: API 520`."""
