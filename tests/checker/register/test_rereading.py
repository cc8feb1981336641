"""Spreadsheets in the register: read again after an upgrade, searched, and waiting for a header."""

import pytest

from checker import api
from checker.intake import IntakeError
from checker.register.amending import apply_amendment, plan_amendment
from checker.register.revisions import read_revisions
from rules.errors import BadInput
from rules.records import parse_record

SHEET = """Tag,Set Pressure (barg),MAWP (barg),Fluid,Relief to,Serial No.,Status,Last Test,Remarks,Blowdown
PSV-1,10,HOLD,Naphtha,Flare,A-1,Spare,2020-01-02,{remark},{blowdown}
"""
LOADED = """Tag,Type,Size,SP (barg),Relief rate (kg/h),MW,k,Temp (C),Outlet size,Outlet sch,Outlet length (m),Relief to
PSV-1,Bellows,2J3,10,5000,28,1.4,50,4,40,3,FH-200
"""


def sheet(remark="Insulated", blowdown="", change=("", "")):
    return [("register.csv", SHEET.format(remark=remark, blowdown=blowdown).replace(*change).encode())]


@pytest.fixture
def upgraded(site):
    """The sheet as the first release stored it, on a site that allows no change without a proposal."""
    record = parse_record("device", {"tag": "PSV-1", "set_pressure": "10 barg", "scenarios": [{"fluid": "Naphtha"}]})
    values = {"tag": ["A2", "PSV-1"], "set_pressure": ["B2", "10"], "scenarios.1.fluid.name": ["D2", "Naphtha"]}
    values["discharges_to"] = ["E2", "Flare"]
    source = {"file": "register.csv", "sha256": "saved since", "place": "A2", "values": values}
    apply_amendment(site, plan_amendment(site, [record]), sources={"PSV-1": source})
    api.allow_direct_changes(site, False)
    return site


def test_the_newly_read_columns_need_no_proposal(upgraded):
    assert api.import_files(upgraded, sheet()).amendment.changed == ["PSV-1"]
    revision = read_revisions(upgraded)["PSV-1"]
    assert not revision.direct and revision.record["serial_number"] == "A-1"


@pytest.mark.parametrize("edit", [{"change": (",10,", ",11,")}, {"blowdown": "5 %"}, {"change": ("Naphtha", "Diesel")}])
def test_a_real_change_beside_them_still_does(upgraded, edit):
    with pytest.raises(BadInput, match="approved proposal"):
        api.import_files(upgraded, sheet(**edit))


def test_afterwards_only_an_attribute_can_change_without_one(upgraded):
    api.import_files(upgraded, sheet())
    api.import_files(upgraded, sheet("Repainted"))
    assert [each.tag for each in api.list_standing(upgraded, search="repainted")[0]] == ["PSV-1"]
    with pytest.raises(BadInput, match="approved proposal"):
        api.import_files(upgraded, sheet(change=("Spare", "Main")))


def test_a_destination_links_up_when_its_header_arrives(site):
    def back_pressure(files):
        (verdict,) = (each for each in api.check(site, files).run.verdicts() if each.rule == "back-pressure")
        return verdict.status

    assert back_pressure([("valves.csv", LOADED.encode())]) == "incomplete"
    assert api.verify_site(site).exit_code == 0
    header = b"headers: [{tag: FH-200, size: 12 in, schedule: 40, length: 20 m, discharges_to: atmosphere}]"
    assert back_pressure([("flare.yaml", header)]) == "pass"
    with pytest.raises(BadInput, match="there is no header FH-200"):
        api.retire(site, ["FH-200"])
    with pytest.raises(IntakeError, match="there is no header 'FH-300'"):
        api.import_files(site, [("a.yaml", b"devices: [{tag: PSV-2, discharges_to: FH-300}]")])
