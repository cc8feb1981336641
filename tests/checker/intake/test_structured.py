"""Registers in YAML and JSON: as people save them, with their faults, and past the limits."""

import hashlib
import json

import pytest
import yaml

from checker.intake import IntakeError, read_bytes, read_files

REGISTER = """site: Usine Générale
devices:
- tag: 007
  type: conventional
  size: 1E2
  plant_unit: no
  set_pressure: 250
    psig
  inlet:
  - {size: 1 in, length: 2 m, fittings: {elbow-90-lr: 2}}
  scenarios:
  - name: fire
    fluid: nitrogen
    temperature: 25 °C
"""
JSON = json.dumps(yaml.load(REGISTER, yaml.BaseLoader), indent="\t", ensure_ascii=False)


def read(text, name="a.yaml"):
    return read_bytes([(name, text if isinstance(text, bytes) else text.encode())])


def faults(text, name="a.yaml"):
    with pytest.raises(IntakeError) as raised:
        read(text, name)
    return raised.value.faults


def test_what_looks_like_a_number_or_a_boolean_stays_text():
    bare = '{"devices": [{"tag": 1.10, "size": 1E2, "plant_unit": false, "make": null}]}'
    (device,), (from_json,) = read(REGISTER).records, read(bare, "a.json").records
    assert (device["tag"], device["size"], device["plant_unit"]) == ("007", "1E2", "no")
    assert from_json == {"kind": "device", "tag": "1.10", "size": "1E2", "plant_unit": "false"}


def test_a_value_remembers_its_file_line_and_text():
    source = read(REGISTER).sources["007"]
    assert (source["file"], source["sha256"]) == ("a.yaml", hashlib.sha256(REGISTER.encode()).hexdigest())
    assert source["values"]["set_pressure"] == ["line 7", "250 psig"]
    assert source["values"]["inlet.1.fittings"] == ["line 10", "elbow-90-lr: 2"]
    assert source["values"]["scenarios.1.fluid.name"] == ["line 13", "nitrogen"]


SAVED_FORMS = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32", "cp1252")},
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old mac line ends": lambda text: text.replace("\n", "\r"),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "capitals": lambda text: text.replace("devices", "Devices").replace("conventional", "CONVENTIONAL"),
    "spaces in keys": lambda text: text.replace("set_pressure", "Set Pressure").replace("plant_unit", "plant-unit"),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
@pytest.mark.parametrize(("name", "text"), [("a.yaml", REGISTER), ("A.JSON", JSON)], ids=["yaml", "json"])
def test_a_file_reads_the_same_however_it_was_saved(form, name, text):
    intake, clean = read(SAVED_FORMS[form](text), name), read(REGISTER)
    assert (intake.records, intake.site) == (clean.records, {"site": "Usine Générale"})


def test_an_inferred_code_page_gets_a_notice_only_where_a_letter_depends_on_it():
    assert "'Générale'" in read(REGISTER.encode("cp1252")).notices[0]
    assert read(REGISTER.replace("é", "e").encode("cp1252")).notices == []


def test_anchors_merge_keys_and_several_documents():
    text = """devices:
- &first {tag: A, type: bellows, mawp: 5 barg, inlet: &pipes [{length: 1 m}]}
- {<<: *first, tag: B, MAWP: 6 barg, outlet: *pipes}
---
lines: [{tag: C}]
"""
    first, second, line = read(text).records
    assert second == first | {"tag": "B", "mawp": {"gauge": 6e5}, "outlet": [{"length": 1}]}
    assert line["tag"] == "C"


def test_decimal_commas_settle_one_another():
    (line,) = read("lines:\n- tag: 1,234\n  length: 1,234 m\n  wall: 9,5 mm").records
    assert (line["tag"], line["length"], line["wall"]) == ("1,234", 1.234, 0.0095)


def bomb(levels):
    rows = [f"  a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * 9)}]" for level in range(1, levels)]
    return "devices:\n- tag: A\n  a0: &a0 [x]\n" + "\n".join(rows)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("", "", "empty"),
        ("# nothing yet\n", "", "empty"),
        ("- tag: A", "line 1", "not a register"),
        ("device:\n- tag: A", "line 1", "did you mean devices"),
        ("devices:\n  tag: A", "line 1", "a list of records"),
        ("devices: [{tag: A}]\nDevices: [{tag: B}]", "line 2", "twice"),
        ("devices:\n- tag: A\n  mawp: 5 barg\n  mawp: 6 barg", "line 4", "twice"),
        ("lines:\n- tag: A\n  fittings: {tee-run: 1,\n    tee-run: 2}", "line 4", "twice"),
        ("devices:\n- tag: A\n- PSV-2", "line 3", "a record is keys and values"),
        ("devices:\n- tag: A\n- mawp: 5 barg", "line 3", "needs a tag"),
        ("devices:\n- tag: A\n\tmawp: 5 barg", "line 3", "not tabs"),
        ("devices:\n- {tag: A\n- tag: B", "line 3", "not valid YAML"),
        ("devices:\n- tag: A\x07", "line 2", "control character"),
        ('devices:\n- tag: "A\\0"', "line 2", "not text"),
        ("devices:\n- tag: !PSV", "line 2", "YAML tag"),
        ("devices:\n- tag: {{name}}", "line 2", "quote"),
        ("devices: &all [*all]", "line 1", "anchor"),
        ("lines:\n- tag: A\n  length: 1,234 m", "line 3", "1234 or 1.234"),
        ("lines:\n- tag: A\n  wall: 9,5 mm\n  length: 1.234 m", "line 4", "decimal commas"),
        ("lines:\n- {tag: A, loss_k: 1,5}", "line 2", "a comma ends a value"),
        ("atmosphere: 0 barg", "line 1", "absolute"),
        ("atmosphere: 101.325 Pa", "line 1", "impossible"),
        ("devices: " + "[" * 100_000, "line 1", "nest"),
        ("devices: " + "[" * 30 + "]" * 30, "line 1", "30 deep"),
        ("a: &a " + "[" * 20 + "]" * 20 + "\nb: " + "[" * 20 + "*a" + "]" * 20, "line 2", "30 deep"),
        (bomb(25), "line 9", "aliases"),
        (f"a: &a {'x' * 1_000_000}\nb: [{'*a,' * 1000}]", "line 2", "aliases"),
        ("site: Омский завод".encode("cp1251"), "", "UTF-8"),
        ("site: é\n# é".encode()[:-2] + b"\xe9", "", "other lines are not"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r" + bytes(range(128)), "", "not a text file"),
        (b"PK\x03\x04", "", ".xlsx"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_faulty_file_names_the_place_and_the_cause(text, place, cause):
    fault = faults(text)[0]
    assert (fault.file, fault.place) == ("a.yaml", place) and cause in fault.message


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ('{"devices": [\n{"tag": "A"},\n]}', "line 3", "not valid JSON"),
        ('{"devices": [\n{"tag": "A"', "line 2", "the end of the file"),
        ('{"devices": []}\n{}', "line 2", "the end of the file"),
        ('{"devices": [{"tag": "A",\n"tag": "B"}]}', "line 2", "twice"),
        ('{"devices": [{"tag": "A",\n"kr": NaN}]}', "line 2", "number"),
        ('{"site": "C:\\docs"}', "line 1", "backslash"),
        ('{"site": "\\ud800"}', "line 1", "half a character"),
        ("[" * 100_000, "line 1", "30 deep"),
    ],
    ids=lambda value: value[:24],
)
def test_faulty_json_names_the_line_and_the_cause(text, place, cause):
    (fault,) = faults(text, "a.json")
    assert fault.place == place and cause in fault.message


@pytest.mark.parametrize("limit", ["tree.MOST_VALUES", "structured.MOST_RECORDS"])
@pytest.mark.parametrize("name", ["a.yaml", "a.json"])
def test_too_many_values_or_records_are_refused(monkeypatch, limit, name):
    monkeypatch.setattr(f"checker.intake.{limit}", 10)
    (fault,) = faults(json.dumps({"devices": [{"tag": number} for number in range(11)]}), name)
    assert "more than 10" in fault.message


def test_json_escapes_are_read():
    assert read('{"site": "\\ud83d\\udd25 \\"A\\/B\\""}', "a.json").site == {"site": '🔥 "A/B"'}


def test_a_file_that_cannot_be_opened_is_listed_with_the_others(tmp_path):
    with (tmp_path / "large.yaml").open("wb") as large:
        large.truncate(101 * 1024**2)
    with pytest.raises(IntakeError) as raised:
        read_files([tmp_path / "absent.yaml", tmp_path, tmp_path / "large.yaml"], skip_bad=True)
    causes = ["no such file", "folder", "100 MB"]
    assert all(cause in fault.message for cause, fault in zip(causes, raised.value.faults, strict=True))
