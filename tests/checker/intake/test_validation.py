"""What holds across the records and files of one intake."""

import pytest

from checker.intake import Fault, IntakeError, read_bytes
from checker.intake.drafts import Draft, Reading
from checker.intake.result import File
from checker.intake.validation import validate


def read(*texts, registered=(), **options):
    files = [(f"{name}.yaml", text.encode()) for name, text in zip("abc", texts, strict=False)]
    return read_bytes(files, known=dict.fromkeys(registered, "header"), **options)


def faults(*texts, **options):
    with pytest.raises(IntakeError) as raised:
        read(*texts, **options)
    return raised.value.faults


def tags(records):
    return [record["tag"] for record in records]


def test_every_fault_is_listed_with_its_file_line_record_and_field():
    first = "devices:\n- tag: A\n  mawp: 5 bar\n  inlet:\n  - length: -1 m\n- tag: B\n  discharges_to: MAINN"
    second = "headers:\n- {tag: MAIN, lenght: 3 m}\n- {tag: A}"
    assert [fault[:4] for fault in faults(first, second)] == [
        ("a.yaml", "line 3", "A", "mawp"),
        ("a.yaml", "line 5", "A", "inlet.1.length"),
        ("a.yaml", "line 7", "B", "discharges_to"),
        ("b.yaml", "line 2", "MAIN", "lenght"),
        ("b.yaml", "line 3", "A", "tag"),
    ]
    assert "did you mean 'MAIN'" in faults(first, second)[2].message


def test_a_fault_is_one_line_without_control_codes():
    assert str(Fault("a.yaml", "line 2", "A\x1b[2J", "x\ny", "unknown key")) == (
        "a.yaml, line 2: A\\x1b[2J: x\\ny: unknown key"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("devices: [{tag: A, discharges_to: Flare}]", "no header"),
        ("devices: [{tag: A, mounted_on: H}]\nheaders: [{tag: H}]", "not a line"),
        ("headers: [{tag: G, discharges_to: H}, {tag: H, discharges_to: G}]", "loop"),
        ("headers: [{tag: ATM}]", "open air"),
        ("exchangers: [{tag: E, relieved_by: [PSE]}]", "no device"),
    ],
)
def test_a_reference_must_lead_somewhere(text, cause):
    (fault,) = faults(text)
    assert cause in fault.message


def test_a_reference_may_name_a_registered_record_or_differ_in_case():
    text = "devices: [{tag: A, discharges_to: OLD}]\nexchangers: [{tag: E, relieved_by: [a]}]"
    device, exchanger = read(text, registered=["OLD"]).records
    assert (device["discharges_to"], exchanger["relieved_by"]) == ("OLD", ["A"])


def test_flare_in_a_spreadsheet_is_a_header_only_if_there_is_one():
    def intake(*drafts):
        devices = [Draft("device", {"tag": tag, "discharges_to": "Flare"}, f"Valves!{tag}2") for tag in "AB"]
        return validate([(File("a.xlsx", ""), Reading([*devices, *drafts], spreadsheet=True))], False, None, None)

    assert intake(Draft("header", {"tag": "FLARE"}, "")).records[0]["discharges_to"] == "FLARE"
    assert intake().records[0]["discharges_to"] == "Flare"
    (notice,) = intake().notices
    assert "Valves!A2" in notice and "back pressure is missing" in notice and "1 more" in notice


def test_files_must_agree_on_the_site():
    assert read("atmosphere: 0.9 bara", "atmosphere: 90 kPa\nsite: N").site == {"atmosphere": 9e4, "site": "N"}
    (fault,) = faults("atmosphere: 90 kPa", "atmosphere: 95 kPa", skip_bad=True)
    assert fault.file == "b.yaml" and "a.yaml" in fault.message


def test_one_files_atmosphere_holds_for_all():
    low = "devices: [{tag: A, set_pressure: 0.95 bara}]"
    assert faults(low) and read(low, "atmosphere: 80 kPa").records == read(low, atmosphere=8e4).records


def test_a_bad_record_is_skipped_whole_and_listed():
    text = "devices:\n- tag: A\n- tag: B\n  scenarios:\n  - {name: a}\n  - {name: b, fire: 7}\n- {mawp: 1 barg}"
    intake = read(text, skip_bad=True)
    assert tags(intake.records) == list(intake.sources) == ["A"]
    assert [skipped[:3] for skipped in intake.skipped] == [("a.yaml", "line 6", "B"), ("a.yaml", "line 7", "")]
    assert "scenarios.2.fire" in intake.skipped[0].message


def test_neither_of_two_records_with_one_tag_is_taken():
    intake = read("devices: [{tag: A}, {tag: B}]\nlines: [{tag: A}]", skip_bad=True)
    assert tags(intake.records) == ["B"] and len(intake.skipped) == 2


def test_records_that_name_a_skipped_one_are_skipped_unless_it_is_registered():
    text = "headers: [{tag: G, length: x}, {tag: H, discharges_to: G}]\ndevices: [{tag: A, discharges_to: H}, {tag: B}]"
    assert tags(read(text, skip_bad=True).records) == ["B"]
    assert tags(read(text, skip_bad=True, registered=["G"]).records) == ["H", "A", "B"]


def test_a_skipped_device_keeps_the_destination_that_could_be_read():
    (skipped,) = read("headers: [{tag: H}]\ndevices: [{tag: A, kr: x, discharges_to: H}]", skip_bad=True).skipped
    assert skipped.record["discharges_to"] == "H"


def test_skipping_does_not_get_past_a_broken_file_or_one_with_nothing_sound():
    assert faults("devices: [{tag: A}]", "devices: [", skip_bad=True)
    assert faults("devices: [{tag: A, kr: x}]", skip_bad=True)


def test_a_later_fault_is_placed_at_its_value():
    intake = read("exchangers:\n- tag: E\n  relieved_by:\n  - P\n  - Q", registered=["P", "Q"])
    assert intake.fault_at("E", "relieved_by.2", "why") == Fault("a.yaml", "line 5", "E", "relieved_by.2", "why")
    assert intake.fault_at("E", "shell.wall", "why").place == "line 2"
    assert intake.fault_at("P", "mawp", "why").file == ""
