"""A dossier asks what its device's record leaves to a walk-down."""

from checker import api
from tests.checker.registers import upload, valve


def test_the_questions_follow_the_record(site, tmp_path):
    api.check(site, upload(valve(type="bellows", code="asme-i"), valve("PSV-2", block_valves="none")))

    def asked(tag):
        api.write_report(site, tmp_path / f"{tag}.html", tags=[tag])
        text = (tmp_path / f"{tag}.html").read_text(encoding="utf-8")
        return [words in text for words in ("outlet drain", "bonnet vent", "heating surface", "Are there block valves")]

    assert asked("PSV-1") == [True] * 4
    assert asked("PSV-2") == [True, False, False, False]
