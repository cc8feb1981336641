import json
import shutil
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12

from checker.api import BadInput, Site, replace_identity, verify_ledger
from checker.ledger.checkpoint import checkpoint_signer
from checker.ledger.integrity import checkpoint_fault
from checker.ledger.keyring import Keyring
from tests.checker.tampering import alter


@pytest.fixture(scope="module")
def company_key():
    return rsa.generate_private_key(65537, 2048)


def company_file(key, issuer_key, days=30):
    subject, issuer = (x509.Name.from_rfc4514_string(name) for name in ("CN=Plant signer", "CN=Company authority"))
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(issuer, subject, key.public_key(), 1, now - timedelta(9), now + timedelta(days))
    certificate = builder.sign(issuer_key, hashes.SHA256())
    return pkcs12.serialize_key_and_certificates(None, key, certificate, None, BestAvailableEncryption(b"secret"))


def private_files(home):
    return [*home.glob("*.key"), *home.glob("*.p12")]


def test_the_first_write_makes_a_key_that_only_its_owner_can_read(site):
    site.append("note", "a", 1)
    (key,) = private_files(site.home)
    assert key.stat().st_mode & 0o777 == 0o600
    assert b"PRIVATE" not in (site.home / "signer.pem").read_bytes()
    assert site.identity.self_signed


def test_a_replacement_is_an_entry_and_the_past_still_verifies(either_site):
    site = either_site
    site.append("note", "a", 1)
    old, checkpoint, (old_key,) = site.identity.certificate, site.checkpoint, private_files(site.home)
    new = replace_identity(site, reason="routine").certificate
    site.append("note", "b", 2)
    found = verify_ledger(site.ledger)
    assert found.sound
    assert "engineer replaced the signing identity" in found.notes[0]
    assert site.latest("identity").body["reason"] == "routine"
    assert checkpoint_signer(site.checkpoint) == new != old
    assert checkpoint_fault(site.ledger, checkpoint) is None
    assert site.keyring.certificates()[0] == new and old in site.keyring.certificates()
    assert not old_key.exists()


@pytest.mark.parametrize("mishap", ["missing", "damaged"])
def test_a_lost_key_stops_writing_until_it_is_replaced(cli, home, mishap):
    cli("identity")
    (key,) = private_files(home)
    key.unlink() if mishap == "missing" else key.write_text("garbled")
    message = cli("check", code=2).stderr
    assert mishap in message and "identity replace" in message
    cli("verify")
    cli("identity", "replace")
    cli("check")
    cli("verify")
    assert len(json.loads(cli("identity", "--json").stdout)["former"]) == 1


def test_a_lost_home_needs_the_old_certificate(cli, home, db, tmp_path):
    cli("identity", db=db)
    kept = shutil.copy(home / "signer.pem", tmp_path)
    for file in home.glob("signer*"):
        file.unlink()
    assert "--trust" in cli("identity", "replace", db=db, code=2).stderr
    cli("identity", "replace", "--trust", kept, db=db)
    assert "without the old key" in cli("verify", db=db).stdout
    assert (tmp_path / "signer.pem").read_bytes() in (home / "former-signers.pem").read_bytes()


def test_a_ledger_that_ends_with_a_former_key_is_not_trusted_until_it_is_taken_over(cli, home):
    cli("identity")
    backup = (home / "ledger.db").read_bytes()
    cli("identity", "replace")
    (home / "ledger.db").write_bytes(backup)
    cli("verify", code=1)
    assert "backup from before" in cli("check", code=2).stderr
    cli("identity", "replace")
    cli("verify")


def test_a_new_key_does_not_vouch_for_an_altered_past(site):
    site.append("note", "a", 1)
    site.append("note", "b", 2)
    alter(site, "UPDATE entries SET subject = 'c' WHERE subject = 'a'")
    with pytest.raises(BadInput, match="does not verify"):
        replace_identity(site)


def test_a_replacement_that_stops_after_its_commit_is_finished_by_the_next_write(site, monkeypatch):
    site.append("note", "a", 1)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(Keyring, "publish", lambda *_: 1 / 0)
        replace_identity(site)
    with Site(site.home) as again:
        assert verify_ledger(again.ledger).sound
        again.append("note", "b", 2)
        assert again.keyring.certificate() == checkpoint_signer(again.checkpoint)
    assert len(private_files(site.home)) == 1


def test_a_company_signs_with_its_own_certificate(cli, home, tmp_path, company_key, monkeypatch):
    file = tmp_path / "company.p12"
    file.write_bytes(company_file(company_key, company_key))
    cli("check")
    assert "RELIEFCHECK_SIGNER_PASSWORD" in cli("identity", "replace", "--pkcs12", file, code=2).stderr
    monkeypatch.setenv("RELIEFCHECK_SIGNER_PASSWORD", "secret")
    shown = cli("identity", "replace", "--pkcs12", file, "--timestamp-url", "https://stamps.invalid/").stdout
    assert "CN=Plant signer" in shown and "CN=Company authority" in shown
    cli("check")
    with Site(home) as site:
        assert (site.identity.self_signed, site.identity.timestamp_url) == (False, "https://stamps.invalid/")
    monkeypatch.delenv("RELIEFCHECK_SIGNER_PASSWORD")
    assert "RELIEFCHECK_SIGNER_PASSWORD" in cli("check", code=2).stderr
    cli("verify")
    assert [(each.suffix, each.stat().st_mode & 0o777) for each in private_files(home)] == [(".p12", 0o600)]


def test_an_unfit_identity_is_refused_and_changes_nothing(site, company_key, monkeypatch):
    monkeypatch.setenv("RELIEFCHECK_SIGNER_PASSWORD", "secret")
    before = site.identity, sorted(site.keyring.files())
    unfit = {
        "expired": company_file(company_key, company_key, days=-1),
        "ECDSA": company_file(ed25519.Ed25519PrivateKey.generate(), company_key),
        "cannot be opened": b"",
    }
    for message, content in unfit.items():
        with pytest.raises(BadInput, match=message):
            replace_identity(site, content)
    with pytest.raises(BadInput, match="http"):
        replace_identity(site, timestamp_url="stamps")
    assert (site.identity, sorted(site.keyring.files())) == before


def test_an_expired_certificate_stops_writing_but_not_verifying(site):
    site.append("note", "a", 1)
    with Site(site.home, clock=lambda: datetime.now(UTC) + timedelta(days=31 * 365)) as later:
        with pytest.raises(BadInput, match=r"expired on .* identity replace"):
            later.append("note", "b", 2)
        assert verify_ledger(later.ledger).sound
        replace_identity(later)
        later.append("note", "b", 2)
        assert verify_ledger(later.ledger).sound
