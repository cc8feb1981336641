import os
from datetime import UTC, datetime, timedelta

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from checker.verification import verify_report
from reports.signing import distrust, inspect, sign
from rules.errors import BadInput
from tests.reports.signers import blank_pdf, envelope_of, flipped, gap_of, is_whole, make_signer, time_stamp_authority

OWN = make_signer("Site")
CLOCK = make_signer("Clock", use_rsa=True, stamps=True)


@pytest.fixture(autouse=True)
def _no_proxy_or_roots_of_the_developer(monkeypatch):
    for name in list(os.environ):
        if name.upper().endswith(("_PROXY", "_CA_BUNDLE", "SSL_CERT_FILE")):
            monkeypatch.delenv(name)


def test_a_time_stamp_is_fetched_and_checked():
    with time_stamp_authority(CLOCK) as url:
        pdf = sign(blank_pdf(), OWN, url)
    stamp = inspect(pdf).signature.time_stamp
    assert abs(stamp.at - datetime.now(UTC)) < timedelta(hours=1)
    assert distrust(stamp.authority, stamp.at, [CLOCK.certificate], stamping=True) == ""
    assert distrust(inspect(pdf).signature.signer, stamp.at, [OWN.certificate], stamping=True)
    year = pdf.index(f"{stamp.at:%Y%m%d%H%M%S}".encode().hex().upper().encode())
    assert not is_whole(flipped(pdf, year + 7))


def test_a_time_stamp_cannot_be_taken_out():
    with time_stamp_authority(CLOCK) as url:
        pdf = sign(blank_pdf(), OWN, url)
    envelope, (start, end) = envelope_of(pdf), gap_of(pdf)
    envelope["content"]["signer_infos"][0]["unsigned_attrs"] = None
    stripped = pdf[: start + 1] + envelope.dump().hex().upper().encode().ljust(end - start - 2, b"0") + pdf[end - 1 :]
    assert inspect(stripped).fault == "A time stamp was added or removed after signing."


@pytest.mark.parametrize("answer", [b"", b"busy", bytes.fromhex("30053003020102")])
def test_an_authority_that_gives_no_stamp_stops_the_signing(answer):
    with time_stamp_authority(OWN, answer) as url, pytest.raises(BadInput, match="time-stamp authority"):
        sign(blank_pdf(), OWN, url)


def test_an_authority_that_signs_with_sha_1_is_accepted_and_said_to_be_weak():
    with time_stamp_authority(CLOCK, digest="sha1") as url:
        answers = verify_report(sign(blank_pdf(), OWN, url), trust=[OWN.certificate]).answers
    assert answers["bytes_intact"].holds
    assert any("SHA-1" in line for line in answers["signer_trusted"].details)


def test_the_request_goes_through_the_proxy_with_its_password(monkeypatch):
    heard = []
    with time_stamp_authority(CLOCK, heard=heard) as proxy, time_stamp_authority(CLOCK, b"not this one") as url:
        monkeypatch.setenv("HTTP_PROXY", proxy)
        assert is_whole(sign(blank_pdf(), OWN, url.replace("//", "//plant:p%40ss@")))
    assert {(target, headers["Authorization"]) for target, headers in heard} == {(url, "Basic cGxhbnQ6cEBzcw==")}


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_companys_root_is_trusted_once_it_is_named(tmp_path, monkeypatch, variable):
    server = make_signer("Company", authority=True, host="127.0.0.1")
    public = server.certificate.public_bytes(Encoding.PEM)
    (tmp_path / "root.pem").write_bytes(public)
    private = server.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    (tmp_path / "server.pem").write_bytes(private + public)
    with time_stamp_authority(CLOCK, tls=tmp_path / "server.pem") as url:
        with pytest.raises(BadInput, match="HTTPS certificate is not trusted"):
            sign(blank_pdf(), OWN, url)
        monkeypatch.setenv(variable, str(tmp_path / "root.pem"))
        assert is_whole(sign(blank_pdf(), OWN, url))


def test_the_message_names_the_cause_and_never_the_password():
    with time_stamp_authority(CLOCK) as url:
        closed = url.replace("//", "//plant:secret@")
    with pytest.raises(BadInput, match=r"could not be reached.*refused") as raised:
        sign(blank_pdf(), OWN, closed)
    assert "secret" not in str(raised.value)
