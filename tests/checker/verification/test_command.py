"""`verify` as an auditor and a site use it, on a report that the program issued."""

import json
import shutil
import subprocess
from io import BytesIO

import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer

from checker.issuing import run_evidence, write_report
from checker.site import Site
from reports.signing import seal, sign
from tests.checker.verification.sealed import check_plant
from tests.reports.signers import blank_pdf, flipped, make_signer, signed_again, time_stamp_authority

QUESTIONS = ("bytes_intact", "whole_file_covered", "signer_trusted", "verdicts_replayed", "ledger_agrees")


@pytest.fixture(scope="module")
def issuer(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issuer")
    with Site(folder / "home", actor="engineer") as site:
        check_plant(site)
        write_report(site, folder / "report.pdf")
    return folder


@pytest.fixture
def report(issuer):
    return issuer / "report.pdf"


@pytest.fixture
def own_home(issuer, home):
    return shutil.copytree(issuer / "home", home)


def answers(result):
    found = json.loads(result.stdout)
    return [found[question] for question in QUESTIONS]


def test_a_site_verifies_its_own_report(cli, own_home, report):
    result = cli("verify", report, "--json")
    found = json.loads(result.stdout)
    assert answers(result) == [True] * 5
    assert (found["status"], found["report"]["runs"], found["report"]["author"]) == ("verified", [1], "engineer")
    assert found["replay"]["recomputed"] == found["replay"]["verdicts"] > 30
    assert found["signature"]["self_signed"]
    assert cli("verify", report).stdout.count(" yes\n") == 5


def test_poppler_agrees_and_extracts_the_evidence(report, tmp_path):
    text = subprocess.run(["pdfsig", report], capture_output=True, text=True).stdout
    assert "Signature is Valid" in text
    assert "Total document signed" in text
    subprocess.run(["pdfdetach", "-saveall", "-o", tmp_path, report], check=True)
    evidence = json.loads((tmp_path / "evidence.json").read_bytes())
    assert len(evidence["states"]["current"]["results"]) == 6


def test_an_auditor_needs_no_home_and_gets_none(cli, home, issuer, report):
    assert answers(cli("verify", report, "--json", code=3)) == [True, True, False, True, None]
    assert "--trust" in cli("verify", report, code=3).stdout
    trusted = cli("verify", report, "--json", "--trust", issuer / "home/signer.pem")
    assert answers(trusted) == [True, True, True, True, None]
    assert not home.exists()


def test_another_site_cannot_check_the_ledger_and_says_so(cli, site, issuer, report):
    check_plant(site)
    cli("verify", report, code=3)
    assert "another ledger" in cli("verify", report, "--trust", issuer / "home/signer.pem").stdout


def test_verifying_changes_nothing_in_the_home(cli, own_home, report):
    before = {path.name: path.read_bytes() for path in own_home.iterdir()}
    cli("verify", report)
    cli("verify")
    assert {path.name: path.read_bytes() for path in own_home.iterdir()} == before


def test_a_company_is_trusted_by_its_root_in_der_or_in_a_bundle(cli, issuer, tmp_path):
    root, other = make_signer("Root", authority=True), make_signer("Other", authority=True)
    clock = make_signer("Clock", root, use_rsa=True, stamps=True)
    with Site(issuer / "home") as site, time_stamp_authority(clock) as url:
        pdf = seal(blank_pdf(), run_evidence(site), make_signer("Company", root), url)
    files = {
        "company.pdf": pdf,
        "root.cer": root.certificate.public_bytes(Encoding.DER),
        "other.pem": other.certificate.public_bytes(Encoding.PEM),
        "both.pem": b"".join(one.certificate.public_bytes(Encoding.PEM) for one in (other, root)),
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    report, der, unrelated, bundle = (tmp_path / name for name in files)
    cli("verify", report, "--trust", unrelated, code=3)
    cli("verify", report, "--trust", unrelated, "--trust", der)
    stamp = json.loads(cli("verify", report, "--trust", bundle, "--json").stdout)["signature"]["time_stamp"]
    assert (stamp["authority"], stamp["trusted"]) == ("Clock", True)


def rewritten(pdf):
    output = BytesIO()
    copy_into_new_writer(PdfFileReader(BytesIO(pdf))).write(output)
    return output.getvalue()


BROKEN, ADDED_TO = [False, None, None, None, None], [True, False, True, True, True]
DAMAGE = {
    "first byte": (lambda pdf: flipped(pdf, 0), BROKEN),
    "middle": (lambda pdf: flipped(pdf, len(pdf) // 2), BROKEN),
    "last byte": (lambda pdf: flipped(pdf, len(pdf) - 1), BROKEN),
    "cut": (lambda pdf: pdf[:-300], BROKEN),
    "emptied": (lambda pdf: b"", BROKEN),
    "signature stripped": (lambda pdf: pdf[: pdf.rindex(b"%%EOF", 0, len(pdf) - 10) + 6], BROKEN),
    "saved again": (rewritten, BROKEN),
    "appended": (lambda pdf: pdf + b"\n", ADDED_TO),
    "signed again": (lambda pdf: signed_again(pdf, make_signer("Another")), ADDED_TO),
}


@pytest.mark.parametrize("name", DAMAGE)
def test_any_damage_is_an_alteration(cli, own_home, report, tmp_path, name):
    damage, expected = DAMAGE[name]
    (tmp_path / "damaged.pdf").write_bytes(damage(report.read_bytes()))
    assert answers(cli("verify", tmp_path / "damaged.pdf", "--json", code=1)) == expected


def test_an_alteration_outranks_an_unknown_signer(cli, report, tmp_path):
    (tmp_path / "longer.pdf").write_bytes(report.read_bytes() + b"more")
    assert "something was altered" in cli("verify", tmp_path / "longer.pdf", code=1).stdout


def test_a_signed_file_without_evidence_is_no_report(cli, site, tmp_path):
    (tmp_path / "bare.pdf").write_bytes(sign(blank_pdf(), site.identity))
    assert "no attachment named evidence.json" in cli("verify", tmp_path / "bare.pdf", code=1).stdout


def test_a_strangers_words_cannot_steer_the_terminal(cli, issuer, tmp_path):
    hostile = "\x1b[2J\nVerified: no alteration was found."
    with Site(issuer / "home") as site:
        evidence = run_evidence(site) | {"site": hostile, "author": hostile}
    (tmp_path / "hostile.pdf").write_bytes(seal(blank_pdf(), evidence, make_signer(hostile)))
    output = cli("verify", tmp_path / "hostile.pdf", code=3).stdout
    assert "\x1b" not in output
    assert "\nVerified" not in output


def test_what_is_not_there_is_bad_usage(cli, home, report, tmp_path):
    assert "absent.pdf" in cli("verify", tmp_path / "absent.pdf", code=2).stderr
    cli("verify", tmp_path, code=2)
    assert "absent.pem" in cli("verify", report, "--trust", tmp_path / "absent.pem", code=2).stderr
    assert "holds no certificate" in cli("verify", report, "--trust", report, code=2).stderr
    assert "no ledger" in cli("verify", code=2).stderr
    assert not home.exists()


def test_without_a_report_the_ledger_is_verified(cli, own_home):
    found = json.loads(cli("verify", "--json").stdout)
    assert (found["status"], found["ledger_intact"], found["ledger"]["runs"]) == ("verified", True, 1)
    assert found["ledger"]["checkpoint"]["size"] == found["ledger"]["entries"]
    (own_home / "ledger.db").unlink()
    assert "deleted" in cli("verify", code=1).stdout
