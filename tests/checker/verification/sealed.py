"""A small site, and reports that carry real evidence and signatures on a blank page, which is quick to draw."""

import hashlib

from checker.runs.checking import check
from reports.signing import seal
from tests.checker.registers import GAS, header, line, upload, valve
from tests.reports.signers import blank_pdf

POWER = [{"name": "power", "event": "power", "required_flow": "5000 kg/h", "fluid": GAS, "temperature": "35 degC"}]


def check_plant(site):
    """Two valves on a flare network, one valve whose inlet is far too long, and a line."""
    devices = [
        valve("PSV-1", discharges_to="LATERAL", scenarios=POWER),
        valve("PSV-2", discharges_to="FLARE", scenarios=POWER),
        valve("PSV-3", inlet_length="90 m"),
    ]
    headers = [header("LATERAL", discharges_to="FLARE"), header("FLARE")]
    return check(site, upload(*devices, headers=headers, lines=[line()]))


def sealed(site, evidence, logged=True):
    """The evidence signed with the site's own key, whatever it says."""
    pdf = seal(blank_pdf(), evidence, site.identity)
    if logged:
        site.append("report", evidence["kind"], {"sha256": hashlib.sha256(pdf).hexdigest()})
    return pdf


def failed(verification):
    return [name for name, answer in verification.answers.items() if answer.holds is False]


def said(verification, name):
    return " ".join(verification.answers[name].details)
