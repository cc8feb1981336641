import hashlib
import json
import random
from datetime import date

import pytest

from checker import api
from checker.documents import attachments
from checker.ledger import bodies
from tests.checker.changing import plant
from tests.checker.registers import upload, valve
from tests.checker.service.visiting import Team, words
from tests.checker.tampering import alter

DRAWING = random.Random(1).randbytes(300_000)
"""Three parts, which no compression shortens."""
DIGEST = hashlib.sha256(DRAWING).hexdigest()
FAR = date(2099, 1, 1)


def stored(site):
    api.check(site, upload(valve(inlet_length=plant.LONG_INLET), valve("PSV-2")))
    return site


def test_a_file_is_stored_once_and_comes_back_whole(either_site):
    site = stored(either_site)
    first = api.attach_document(site, "iso.pdf", DRAWING, tag="PSV-1")
    size = site.ledger.size
    assert api.attach_document(site, "iso.pdf", DRAWING, tag="PSV-1") == first
    second = api.attach_document(site, r"C:\Drawings\copy.pdf", DRAWING, tag="PSV-2")
    assert site.ledger.size == size + 1
    assert (first.sha256, second.sha256) == (DIGEST, DIGEST)
    assert api.read_document(site, second.number) == ("copy.pdf", DRAWING)


def test_a_backup_and_a_moved_ledger_hold_the_file(site, postgresql, tmp_path):
    number = api.attach_document(stored(site), "iso.pdf", DRAWING, tag="PSV-1").number
    api.back_up(site, tmp_path / "backup")
    api.move_ledger(site, postgresql)
    for home, db in ((tmp_path / "backup", None), (site.home, postgresql)):
        with api.Site(home, db) as copy:
            assert api.read_document(copy, number)[1] == DRAWING
            assert api.verify_ledger(copy.ledger).sound


def test_verify_notices_an_altered_file(site, cli, tmp_path):
    number = api.attach_document(stored(site), "iso.pdf", DRAWING, tag="PSV-1").number
    one, other, _ = site.latest(bodies.DOCUMENT, DIGEST).body
    swap = "UPDATE entries SET body = (SELECT body FROM entries WHERE number = :other) WHERE number = :one"
    alter(site, swap, one=one, other=other)
    cli("verify", code=1)
    assert cli("documents", "save", number, "-o", tmp_path / "iso.pdf", code=None).exit_code != 0
    assert not (tmp_path / "iso.pdf").exists()


def test_a_proposal_and_an_acceptance_take_documents_and_stay_in_force(site):
    stored(site)
    with pytest.raises(api.BadInput, match="has no acceptance"):
        api.attach_document(site, "calc.pdf", b"c", acceptance=api.list_findings(site, rule="inlet-loss")[0].id)
    finding, proposal = plant.accept(site, plant.INLET_LOSS, FAR), plant.propose(site, valve("PSV-2", "0.3 m"))
    api.attach_document(site, "calc.pdf", b"c", acceptance=finding.id)
    api.attach_document(site, "markup.pdf", b"m", proposal=proposal.number)
    api.attach_document(site, "iso.pdf", b"i", tag="PSV-1")
    assert [each.belongs_to for each in api.list_documents(site)] == [
        f"PSV-1, acceptance of {finding.id}",
        "Proposal 1",
        "PSV-1",
    ]
    assert [each.name for each in api.list_documents(site, tags=["PSV-2"])] == ["markup.pdf"]
    assert api.list_findings(site, rule="inlet-loss")[0].state == "accepted"
    api.approve_proposal(site.acting_as("approver"), proposal.number, "Checked.")


@pytest.mark.parametrize(
    ("content", "owner", "message"),
    [
        (b"", {"tag": "PSV-1"}, "is empty"),
        (b"x" * 11, {"tag": "PSV-1"}, "larger than the limit"),
        (b"x", {}, "one thing"),
        (b"x", {"tag": "PSV-1", "proposal": 1}, "one thing"),
        (b"x", {"tag": "PSV-7"}, "PSV-7"),
        (b"x", {"proposal": 4}, "proposal 4"),
        (b"x", {"tag": "PSV-1", "test": date(2020, 1, 1)}, "no test of 2020-01-01"),
    ],
)
def test_what_cannot_be_attached_stores_nothing(site, monkeypatch, content, owner, message):
    monkeypatch.setattr(attachments, "LARGEST_DOCUMENT", 10)
    size = stored(site).ledger.size
    with pytest.raises(api.BadInput, match=message):
        api.attach_document(site, "a.pdf", content, **owner)
    assert site.ledger.size == size


def test_the_commands_and_a_report_list_a_document_until_it_is_withdrawn(site, cli, tmp_path):
    stored(site)
    (tmp_path / "iso.pdf").write_bytes(DRAWING)
    assert "Nothing was attached" in cli("attach", tmp_path / "iso.pdf", "absent.pdf", "--tag", "PSV-1", code=2).stderr
    assert api.list_documents(site) == []
    cli("attach", tmp_path / "iso.pdf", "--tag", "PSV-1", "--title", "<b>Rev. C</b>")
    (listed,) = json.loads(cli("documents", "--json").stdout)["documents"]
    assert "exists already" in cli("documents", "save", listed["number"], "-o", tmp_path / "iso.pdf", code=2).stderr
    cli("documents", "save", listed["number"], "-o", tmp_path / "again.pdf")
    assert (tmp_path / "again.pdf").read_bytes() == DRAWING

    def report(tag):
        cli("report", "--tag", tag, "-o", tmp_path / "report.html")
        return (tmp_path / "report.html").read_text(encoding="utf-8")

    shown = report("PSV-1")
    assert DIGEST in shown
    assert "&lt;b&gt;Rev. C" in shown
    assert DIGEST not in report("PSV-2")
    cli("documents", "withdraw", listed["number"], "--reason", "Superseded")
    assert DIGEST not in report("PSV-1")
    assert "Superseded" in cli("documents", "--all").stdout


def test_the_service_offers_a_page_only_as_a_download(site):
    team, page = Team(site).add_plant(), b"<script>alert(1)</script>"
    browser, program = team.browser("engineer"), team.program("auditor")
    shown = browser.send_form("/documents", [("files", ('a"b.html', page, "text/html"))], tag="PSV-1", title="P&ID")
    assert "P&ID" in words(shown)
    (listed,) = program.ok("GET", "/documents")["items"]
    address = f"/documents/{listed['number']}/file"
    for response in (browser.get(address), program.ok("GET", address)):
        assert response.content == page
        assert response.headers["Content-Type"] == "application/octet-stream"
        assert response.headers["Content-Disposition"].startswith("attachment;")
        assert response.headers["X-Content-Type-Options"] == "nosniff"
