"""A small flare network, and short ways to take the usual steps on it."""

from datetime import date

from checker import api
from tests.checker.registers import GAS, header, upload, valve

CONSIDERED = dict.fromkeys(("basis", "impact", "procedures", "period", "authorisation"), "Considered.")
LATER = date(2024, 1, 1)
LONG_INLET = "30 m"
"""Friction in so much 3 in pipe takes more than 3 % of the set pressure."""
INLET_LOSS = ("PSV-1", "blocked outlet", "", "inlet-loss")
BACK_PRESSURE = ("PSV-1", "blocked outlet", "", "back-pressure")


def scenario(name="blocked outlet", flow="5000 kg/h", **more):
    return {"name": name, "required_flow": flow, "fluid": GAS, "temperature": "35 degC", **more}


def flared(tag="PSV-1", **changes):
    """A valve that relieves into FLARE in a power failure."""
    return valve(tag, **{"discharges_to": "FLARE", "scenarios": [scenario(event="power failure")]} | changes)


def big_load(tag="PSV-9", **changes):
    """A valve whose 100 t/h chokes FLARE, far above what a conventional valve set at 9.5 barg tolerates."""
    pipes = {side: [{"size": "12 in", "schedule": "40", "length": "0.5 m"}] for side in ("inlet", "outlet")}
    load = [scenario(flow="100000 kg/h", event="power failure")]
    return flared(tag, **{"size": "8T10", "type": "bellows", "scenarios": load, **pipes} | changes)


def network(*others, **keys):
    """PSV-1 and PSV-2 on FLARE, and PSV-3 on its own."""
    return upload(flared(), flared("PSV-2"), valve("PSV-3"), *others, headers=[header()], **keys)


def change(site, *devices, retired=(), **keys):
    return api.change_from(site, api.read_intake(site, upload(*devices, **keys)) if devices or keys else None, retired)


def assess(site, *devices, **keys):
    return api.assess_change(site, change(site, *devices, **keys))


def propose(site, *devices, ends=None, profile=None, **keys):
    wanted = change(site, *devices, **keys)
    return api.propose(site, wanted, title="A change", considerations=CONSIDERED, ends=ends, profile=profile)


def accept(site, key, expires=LATER):
    api.request_acceptance(site, key, reason="It is stable.", analysis="CALC-1", expires=expires)
    return api.approve_acceptance(site.acting_as("approver"), key, "Checked.")
