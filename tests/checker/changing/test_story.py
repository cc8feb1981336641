"""One story on the demo plant, through the command line, with every report verified."""

import hashlib
import json
import subprocess
from datetime import UTC, datetime
from pathlib import Path

FIXTURES = Path(__file__).parents[3] / "fixtures"
FINDING = "PSV-303/inlet-loss"
TESTED = ["--tester", "Valve shop", "--work", "Pop test", "--result", "passed", "--as-received", "12.1 barg"]
CONSIDERED = [
    *("--basis", "See the study.", "--impact", "None expected.", "--procedures", "None."),
    *("--period", "Permanent.", "--authorisation", "Plant manager."),
]


def test_from_import_to_revalidation(cli, tmp_path):
    def verified_text(name):
        answers = json.loads(cli("verify", tmp_path / name, "--json").stdout)
        assert (answers["verdicts_replayed"], answers["ledger_agrees"]) == (True, True)
        text = subprocess.run(["pdftotext", tmp_path / name, "-"], capture_output=True, text=True, check=True).stdout
        return " ".join(text.split())

    def finding():
        return json.loads(cli("findings", "show", FINDING, "--json").stdout)

    cli("import", FIXTURES / "plant.yaml")
    cli("check")
    cli("revalidation", "sign", "--reason", "Baseline.", by="approver")

    cli("check", "--tag", "PSV-303", "--strict", code=1)
    cli("findings", "accept", FINDING, "--reason", "It is stable.", "--analysis", "CALC-114", "--expires", "2900-01-01")
    cli("findings", "approve", FINDING, "--reason", "Checked.", code=2)
    cli("findings", "approve", FINDING, "--reason", "Checked.", by="approver")
    cli("check", "--tag", "PSV-303", "--strict", "--pdf", tmp_path / "accepted.pdf")
    assert "Analysis: CALC-114" in verified_text("accepted.pdf")

    new_column = FIXTURES / "changes" / "new-column.yaml"
    moved = json.loads(cli("moc", new_column, "--json", code=1).stdout)["changes"]
    hurt = [(each["tag"], each["rule"]) for each in moved if each["after"]["status"] != "pass"]
    assert hurt == [("PSV-202", "back-pressure")]
    cli("propose", new_column, "--title", "A new column", *CONSIDERED)
    cli("proposals", "reject", 1, "--reason", "It fails PSV-202.", by="approver")
    cli("proposals", "show", 1, "--pdf", tmp_path / "rejected.pdf")
    text = verified_text("rejected.pdf")
    assert "harms equipment that it does not touch: PSV-202" in text
    assert "Rejected by approver" in text
    assert "Remedies" in text
    assert finding()["state"] == "accepted"

    cli("remedy", "PSV-303", "inlet-loss", "-o", tmp_path / "remedy.yaml")
    cli("policy", "--confirm-installation", "require", "--direct-changes", "forbid", "--reason", "Our procedure.")
    proposed = cli("propose", tmp_path / "remedy.yaml", "--title", "A remedy", "--moc-number", "MOC-114", *CONSIDERED)
    assert "ends the acceptance" in proposed.stderr
    (isometric := tmp_path / "iso-303.txt").write_bytes(b"Inlet of PSV-303, revision C")
    cli("attach", isometric, "--proposal", 2)
    cli("proposals", "approve", 2, "--reason", "It cures the finding.", by="approver")
    assert (finding()["state"], finding()["fix_approved"]) == ("accepted", 2)

    today = datetime.now(UTC).date()
    cli("record-test", "PSV-303", "--date", today, *TESTED)
    cli("proposals", "installed", 2, "--on", today, "--review", "PSSR-31")
    assert str(today.year + 5) in cli("tests-due").stdout
    cli("proposals", "show", 2, "--pdf", tmp_path / "installed.pdf")
    text = verified_text("installed.pdf")
    assert all(each in text for each in ("MOC-114", "Approved by approver", "PSSR-31", "iso-303.txt"))
    assert hashlib.sha256(isometric.read_bytes()).hexdigest()[:12] in text
    assert [step["action"] for step in finding()["history"]][-2:] == ["acceptance lapsed", "closed"]

    cli("check")
    cli("revalidation", "sign", "--reason", "Five-yearly.", "--pdf", tmp_path / "revalidation.pdf", by="approver")
    text = verified_text("revalidation.pdf")
    assert "0 new and 1 closed since the last revalidation" in text
    assert "Changed by proposal 2: A remedy" in text
    assert "Data entry, from" in text
    assert "By cause: record" in text
    cli("verify")
