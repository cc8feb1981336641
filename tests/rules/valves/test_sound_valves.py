"""Valves that are sized and piped with care get no needless finding."""

from pathlib import Path

from tests.rules.judged import judge

REGISTER = Path(__file__).parents[3] / "fixtures" / "sound-valves.yaml"
MAIN_RULES = ("set-pressure", "capacity", "inlet-loss", "back-pressure", "pipe-size")


def test_thirty_sound_valves_stay_clean():
    judged = judge(REGISTER.read_text(encoding="utf-8"))
    for rule in MAIN_RULES:
        assert len({verdict.tag for verdict in judged.all(rule)}) == 30
        assert [(v.tag, v.reason) for v in judged.all(rule) if v.status not in ("pass", "exempt")] == [], rule
    assert {verdict.status for verdict in judged.all("mach", where="outlet 1")} == {"exempt"}
    # They are clean by design, not by being oversized: only the two thermal valves have much to spare.
    assert sum(verdict.usage < 0.6 for verdict in judged.all("capacity")) == 2
