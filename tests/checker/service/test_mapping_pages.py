"""An upload whose columns are mapped and whose cells are corrected on the page."""

from checker import api
from tests.checker.service.test_pages import SCRIPT, Controls
from tests.checker.service.visiting import words

SHEET = """Ventil,Druck,Type,Inlet size,Outlet size,Derating,Bemerkung
SV-1,10,Bellos,2,3,0.9,lackiert
SV-2,12,Bellos,4,3,0.9,
"""
MEANINGS = {"Ventil": ("tag", ""), "Druck": ("set_pressure", "barg"), "Derating": ("combination_factor", "")}


def uploaded(browser, name="rev A.csv", sheet=SHEET):
    return browser.send_form("/uploads", files=[("files", (name, sheet.encode()))])


def read_again(browser, response, meanings=None, cells=None, **more):
    controls = Controls(response)
    fields = {name: text for name, text in controls.fields.items() if name != "csrf"} | more
    for name, heading in controls.fields.items():
        if name.startswith("column.") and name.endswith(".name") and heading in (meanings or {}):
            fields[name.replace(".name", ".meaning")], fields[name.replace(".name", ".unit")] = meanings[heading]
    fields |= {
        given["name"]: (cells or {}).get(given["placeholder"], "")
        for _, given in controls.elements
        if "placeholder" in given
    }
    return browser.send_form(f"{response.url.path}/mapping", **fields)


def test_a_register_goes_in_without_yaml_and_its_next_revision_at_once(plant):
    browser = plant.browser("engineer")
    first = uploaded(browser)
    assert "no column holds the tag" in words(first) and "SV-1 · SV-2" in words(first)
    mapped = read_again(browser, first, MEANINGS)
    assert "did you mean bellows?" in words(mapped) and "mapping file (" not in words(mapped)
    corrected = read_again(browser, mapped, cells={"Bellos": "bellows", "4": "2"})
    assert "With faults 0" in words(corrected)
    browser.outcome(browser.send_form(f"{corrected.url.path}/check"))
    record = api.read_records(plant.site)["SV-2"]
    assert (record["type"], record["size"], record["set_pressure"]) == ("bellows", "2x3", {"gauge": 12e5})
    assert "Bemerkung lackiert" in words(browser.get("/equipment/record?tag=SV-1"))
    assert b"Druck: set_pressure (barg)" in browser.get(f"{corrected.url.path}/mapping").content

    later = uploaded(plant.browser("engineer"), "rev B.csv", SHEET + "SV-3,14,Bellos,3,4,1,\n")
    assert "remembered from rev A.csv" in words(later) and "New 1 SV-3 Changed 0 Unchanged 2" in words(later)
    assert "remembered from" not in words(uploaded(browser, "other.csv", "Tag,Druck,Size\nA,1,J\n"))
    assert api.verify_site(plant.site).exit_code == 0


def test_a_unit_that_does_not_fit_is_refused_and_the_choices_stay(team):
    browser = team.browser("engineer")
    refused = read_again(browser, uploaded(browser), MEANINGS | {"Druck": ("set_pressure", "kg/h")})
    assert "cannot be the set pressure in kg/h" in words(refused)
    assert Controls(refused).fields["column.0.meaning"] == "tag"


def test_headings_and_cells_stay_text(team):
    browser = team.browser("engineer")
    quoted = '"' + SCRIPT.replace('"', '""') + '"'
    response = uploaded(browser, sheet=f"Tag,Type,{quoted}\nA,{quoted},{quoted}\nB,pilot,x\n")
    assert "<script>alert" not in response.text
    again = read_again(browser, response, {SCRIPT: ("description", "")}, {SCRIPT: "pilot"})
    assert "<script>alert" not in again.text and "With faults 0" in words(again)
