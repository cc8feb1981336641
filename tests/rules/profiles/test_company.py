import pytest

from rules.catalogue import definitions
from rules.errors import BadInput
from rules.profiles import make_profile
from rules.profiles.company import load_profile
from rules.profiles.settings import parse_setting, write_setting

COMPANY = """name = "Société Nord"
extends = "norsok"

[limits]
inlet_loss_share = "2.5 %"
mach_limit_header = 0.5
high_pressure_gas = "1000 psig"
brief_chatter_status = "fail"
support_rating_required = true

[assumptions]
blowdown = 0.07
idle_pipe_temperature = "20 °C"
"""
CHANGES = {
    "inlet_loss_share": 0.025,
    "mach_limit_header": 0.5,
    "high_pressure_gas": pytest.approx(6894757.3),
    "brief_chatter_status": "fail",
    "support_rating_required": True,
    "blowdown": 0.07,
    "idle_pipe_temperature": 293.15,
}


@pytest.fixture
def load(tmp_path):
    def load(content, name="acme.toml"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_profile(tmp_path / name)

    return load


@pytest.mark.parametrize(
    "saved",
    [
        COMPANY,
        COMPANY.encode("utf-8-sig"),
        COMPANY.encode("utf-16"),
        COMPANY.encode("cp1252"),
        COMPANY.replace("\n", "\r\n"),
        COMPANY.replace("\n", "\r"),
        COMPANY.replace(" ", "\u00a0"),
        COMPANY.replace("[limits]", "[Limits]").replace("blowdown", "BLOWDOWN").replace("norsok", "NORSOK"),
        COMPANY.replace("2.5 %", "2,5%").replace('"fail"', '"Fail"'),
    ],
    ids=range(9),
)
def test_a_company_changes_some_values_of_a_built_in_profile(load, saved):
    assert load(saved) == {"name": "Société Nord", "values": make_profile("norsok")["values"] | CHANGES}


def test_a_file_without_a_name_is_called_after_itself_and_extends_the_standard(load):
    expected = make_profile("standard")["values"] | {"blowdown": 0.07}
    assert load('[assumptions]\nblowdown = "7 %"') == {"name": "acme", "values": expected}


def test_built_in_profiles_are_found_by_name():
    assert load_profile("NORSOK") == make_profile("norsok")
    with pytest.raises(BadInput, match="no such file; the built-in profiles are standard and norsok"):
        load_profile("norsk")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[limits]\ninlet_los_share = 0.02", "line 2: limits.inlet_los_share: unknown key; did you mean inlet_loss_"),
        ("[limit]\nx = 1", "did you mean limits"),
        ("[limits]\ninlet_loss_share = 3", 'for a percentage write "3 %"'),
        ("[limits]\ninlet_loss_share = nan", "number"),
        ("[limits]\ninlet_loss_share = true", "number"),
        ("[limits]\ninlet_loss_share = [1]", "one value"),
        ("[limits]\ninlet_loss_share = 2026-01-01", "one value"),
        ("[limits]\ninlet_loss_share = 3 %", "not valid TOML.*line 2"),
        ("[limits]\ninlet_loss_share = 0.02\nINLET_LOSS_SHARE = 0.04", "twice"),
        ("[limits]\nmomentum_limit_gas = 150000", "no unit"),
        ('[limits]\nhigh_pressure_gas = "90 bar"', "gauge or absolute"),
        ('[limits]\nbrief_chatter_status = "pass"', "review, fail"),
        ("[limits]\nblowdown = 0.07", r"under \[assumptions\]"),
        ("blowdown = 0.07", r"under \[assumptions\]"),
        ('[limits]\nname = "x"', "top of the file"),
        ('extends = "api"', "not a built-in profile"),
        ('name = " Standard "', "built-in profile's name"),
        ("", "empty"),
        ("a = " + "[" * 5000, "nested"),
        ("a." * 5000 + "a = 1", "nested"),
        ("#" * 1_100_000, "too large"),
    ],
    ids=lambda text: text[:30],
)
def test_a_faulty_profile_names_the_cause(load, text, cause):
    with pytest.raises(BadInput, match=cause):
        load(text)


def test_all_faults_are_listed_at_once(load):
    with pytest.raises(BadInput) as raised:
        load("colour = 1\n[limits]\nmach_limit_vent = 7\n[assumptions]\nblowdown = -1")
    assert len(str(raised.value).splitlines()) == 1 + 3


def test_a_files_name_cannot_pose_as_a_built_in_profile(load):
    with pytest.raises(BadInput, match="built-in profile's name"):
        load("[limits]\ninlet_loss_share = 0.1", "standard.toml")


def test_every_built_in_value_can_be_written_in_a_profile():
    for key, setting in definitions()["settings"].items():
        read = parse_setting(setting, write_setting(setting, setting["standard"]))
        assert read == pytest.approx(setting["standard"]), key
