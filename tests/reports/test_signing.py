"""A signature holds for exactly the bytes that were signed, and for no others."""

import asyncio
import random
import re
import subprocess
import zlib
from contextlib import nullcontext
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from pyhanko.pdf_utils import embed, generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader

from checker.ledger.identity import open_pkcs12
from reports.evidence import BadEvidence
from reports.signing import attached_evidence, distrust, inspect, sign
from reports.signing.attachment import attach
from reports.signing.certificates import describe, for_pyhanko
from reports.signing.envelope import Altered, open_envelope
from rules.errors import BadInput
from tests.reports.signers import blank_pdf, envelope_of, flipped, gap_of, is_whole, make_signer, signed_again

EVIDENCE = b'{"format": 1}'
OWN = make_signer("Site")
ROOT = make_signer("Company root", authority=True)
ISSUING = make_signer("Company issuing", ROOT, authority=True)
COMPANY = make_signer("Company", ISSUING, use_rsa=True)


@pytest.fixture(scope="module", params=[OWN, COMPANY], ids=["self-signed", "company"])
def signed(request):
    return sign(blank_pdf(), request.param, attachment=EVIDENCE)


def written(writer):
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def reason_to_distrust(signer, *trusted, at=None):
    signature = inspect(sign(blank_pdf(), signer)).signature
    return distrust(signature.signer, at or signature.at, [other.certificate for other in trusted])


def test_a_signed_file_is_intact_and_gives_back_its_evidence(signed):
    assert is_whole(signed)
    assert attached_evidence(signed) == EVIDENCE


def test_poppler_finds_the_signature_valid_and_extracts_the_evidence(signed, tmp_path):
    (tmp_path / "report.pdf").write_bytes(signed)
    text = subprocess.run(["pdfsig", "report.pdf"], cwd=tmp_path, capture_output=True, text=True).stdout
    for expected in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached"):
        assert expected in text
    subprocess.run(["pdfdetach", "-saveall", "report.pdf"], cwd=tmp_path, check=True)
    assert (tmp_path / "evidence.json").read_bytes() == EVIDENCE


def test_signing_keeps_what_pdf_a_3b_requires(signed):
    reader = PdfFileReader(BytesIO(signed))
    assert reader.input_version == (1, 7)
    assert b'pdfaid:part="3" pdfaid:conformance="B"' in reader.root["/Metadata"].data
    assert reader.root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    attachment = reader.root["/AF"][0]
    assert (attachment["/AFRelationship"], attachment["/UF"]) == ("/Source", "evidence.json")
    assert attachment["/EF"]["/F"]["/Subtype"] == "/application/json"
    assert "/ModDate" in attachment["/EF"]["/F"]["/Params"]


def test_a_flipped_bit_shows_anywhere_in_the_signed_bytes(signed):
    start, end = gap_of(signed)
    chance = random.Random(1)
    places = [*range(0, start, 97), start - 1, *range(end, end + 120), *range(end, len(signed), 7), len(signed) - 1]
    assert [place for place in places if is_whole(flipped(signed, place, chance.randrange(8)))] == []


def test_a_flipped_bit_shows_in_the_signature_itself_and_its_padding(signed):
    start, end = gap_of(signed)
    used = start + len(signed[start : end - 1].rstrip(b"0"))
    chance = random.Random(2)
    # The outer layers, at both ends, are the parts that no signature covers.
    places = [*range(start, start + 110), *range(start, used, 23), *range(used - 1100, used + 9, 5), end - 2, end - 1]
    assert [place for place in places if is_whole(flipped(signed, place, chance.randrange(2)))] == []


def test_a_hexadecimal_digit_that_changes_case_shows(signed):
    place = re.compile(rb"[A-Fa-f]").search(signed, gap_of(signed)[0]).start()
    assert not is_whole(flipped(signed, place, 5))


@pytest.mark.parametrize("extra", [b"\n", b"% a comment\n", b"\0" * 5000, b"/ByteRange [0 1 2 3]"])
def test_appended_bytes_are_not_covered(signed, extra):
    found = inspect(signed + extra)
    assert (found.fault, found.signed_length) == ("", len(signed))


def test_an_incremental_update_is_not_covered(signed):
    writer = IncrementalPdfFileWriter(BytesIO(signed))
    writer.root["/Lang"] = generic.TextStringObject("no")
    writer.update_root()
    assert inspect(written(writer)).signed_length == len(signed)


def test_a_second_signature_does_not_stand_in_for_the_first(signed):
    again = signed_again(signed, OWN)
    assert len(again) > inspect(again).signed_length == len(signed)


@pytest.mark.parametrize("kept", [0, 10, 0.5, 0.99])
def test_a_file_cut_short_is_not_intact(signed, kept):
    assert inspect(signed[: kept if kept >= 1 else int(kept * len(signed))]).signature is None


def test_the_file_before_signing_has_no_signature():
    assert "no signature" in inspect(blank_pdf()).fault


def test_a_title_that_looks_like_a_signature_is_only_a_title():
    assert is_whole(sign(blank_pdf("/ByteRange [0 1 2 3]"), OWN))


def test_signing_works_inside_a_running_event_loop():
    async def in_a_notebook():
        return reason_to_distrust(COMPANY, ROOT)

    assert asyncio.run(in_a_notebook()) == ""


@pytest.mark.parametrize("trusted", [COMPANY, ISSUING, ROOT])
def test_a_signer_is_trusted_by_itself_or_by_any_authority_above_it(trusted):
    assert reason_to_distrust(COMPANY, trusted) == ""


@pytest.mark.parametrize(
    ("signer", "trusted"),
    [
        (OWN, []),
        (OWN, [make_signer("Site")]),
        (COMPANY, [make_signer("Company root", authority=True)]),
        (make_signer("Made by a signer", OWN), [OWN]),
        (make_signer("Made by a company's signer", COMPANY), [ROOT]),
        (make_signer("For encryption", ISSUING, signs=False), [ROOT]),
    ],
)
def test_a_borrowed_name_or_a_signer_posing_as_an_authority_is_not_trusted(signer, trusted):
    assert reason_to_distrust(signer, *trusted)


@pytest.mark.parametrize("trusted", [COMPANY, ROOT])
def test_a_signature_dated_after_its_certificate_ended_is_not_trusted(trusted):
    assert reason_to_distrust(COMPANY, trusted, at=datetime.now(UTC) + timedelta(days=31))


def test_a_signature_outlives_its_certificates(monkeypatch):
    root = make_signer("Old root", authority=True, days=(-900, -100))
    old = make_signer("Old signer", root, days=(-800, -400))

    class Then(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) - timedelta(days=500)

    with monkeypatch.context() as patch:
        patch.setattr("reports.signing.sealing.datetime", Then)
        patch.setattr("pyhanko.sign.signers.pdf_signer.datetime", Then)
        signature = inspect(sign(blank_pdf(), old)).signature
    assert [distrust(signature.signer, signature.at, [one.certificate]) for one in (old, root)] == ["", ""]


def test_an_expired_certificate_signs_nothing():
    with pytest.raises(BadInput, match="replace the certificate"):
        sign(blank_pdf(), make_signer("Old", days=(-9, -1)))


def test_a_chain_that_repeats_the_signer_or_an_issuer_gives_a_sound_report():
    repeating = COMPANY._replace(chain=(COMPANY.certificate, *COMPANY.chain, ROOT.certificate))
    pdf = sign(blank_pdf(), repeating)
    assert is_whole(pdf)
    assert len(envelope_of(pdf)["content"]["certificates"]) == 3
    assert reason_to_distrust(repeating, ROOT) == ""


@pytest.mark.parametrize(("copies", "holds"), [(2, True), (3, False)])
def test_a_report_of_release_1_0_with_its_signer_twice_is_sound(copies, holds):
    pdf = sign(blank_pdf(), OWN)
    envelope = envelope_of(pdf)
    envelope["content"]["certificates"] = [for_pyhanko(OWN.certificate)] * copies
    # The gap has room for one more certificate at most, so the bytes around it are given apart.
    start, end = gap_of(pdf)
    with nullcontext() if holds else pytest.raises(Altered):
        signer, _ = open_envelope(envelope.dump(), (pdf[:start], pdf[end:]))
        assert signer.certificate.sha256 == for_pyhanko(OWN.certificate).sha256


def test_a_report_that_would_not_verify_is_not_issued():
    with pytest.raises(BadInput, match="would not verify: The signature was not made with its certificate's key"):
        sign(blank_pdf(), OWN._replace(key=ROOT.key))


def test_a_key_for_rsa_pss_only_is_refused_by_name(cli, site, tmp_path):
    make = "req -x509 -newkey rsa-pss -pkeyopt rsa_keygen_bits:2048 -nodes -subj /CN=Plant -keyout k.pem -out c.pem"
    for line in (make, "pkcs12 -export -inkey k.pem -in c.pem -passout pass: -out pss.p12"):
        subprocess.run(["openssl", *line.split()], cwd=tmp_path, check=True, capture_output=True)
    assert "RSA-PSS" in cli("identity", "replace", "--pkcs12", tmp_path / "pss.p12", code=2).stderr
    assert site.keyring.files() == []
    with pytest.raises(BadInput, match="RSA-PSS"):
        sign(blank_pdf(), open_pkcs12((tmp_path / "pss.p12").read_bytes(), ""))


def test_a_decompression_bomb_is_refused():
    packer = zlib.compressobj()
    bomb = b"".join(packer.compress(bytes(1_000_000)) for _ in range(60)) + packer.flush()
    writer = IncrementalPdfFileWriter(BytesIO(blank_pdf()))
    stream = embed.EmbeddedFileObject(writer, {"/Filter": generic.NameObject("/FlateDecode")}, encoded_data=bomb)
    embed.embed_file(writer, embed.FileSpec("evidence.json", embedded_data=stream))
    with pytest.raises(BadEvidence, match="unpacks to more"):
        attached_evidence(written(writer))


@pytest.mark.parametrize(("count", "message"), [(0, "no attachment"), (2, "more than one")])
def test_there_must_be_exactly_one_evidence(count, message):
    writer = IncrementalPdfFileWriter(BytesIO(blank_pdf()))
    for _ in range(count):
        attach(writer, EVIDENCE)
    with pytest.raises(BadEvidence, match=message):
        attached_evidence(written(writer))


def test_a_certificate_is_described_by_its_names():
    company = describe(COMPANY.certificate)
    assert [company[key] for key in ("name", "issuer", "self_signed")] == ["Company", "Company issuing", False]
    assert describe(OWN.certificate)["self_signed"]
