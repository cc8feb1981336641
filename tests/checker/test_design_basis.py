"""The design basis: data sheet, site report, plant units, document control, and the words on the page."""

import json
import re
from pathlib import Path

import pytest

from checker import api
from checker.issuing import of_run
from checker.steps import Refused
from reports.document import as_html, calculations, concern_list, draw
from reports.evidence import from_json, to_json
from reports.pdf.printing import as_pdf
from reports.signing import attached_evidence
from tests.reports.registers import NETWORK, PERF_VALVE, fast_lines, one_line, pages_of, saved, text_of_html

ROOT = Path(__file__).parents[2]
API_520_GAS = """
devices:
- tag: PSV-520
  plant_unit: Crude
  protects: V-520
  type: conventional
  size: 4P6
  set_pressure: 75 psig
  mawp: 75 psig
  discharge_coefficient: 0.975
  discharges_to: atmosphere
  documents: [PID-7]
  attributes: {Paint: silver}
  inlet: [{size: 4 in, schedule: 40, length: 1 ft}]
  outlet: [{size: 6 in, schedule: 40, length: 3 ft}]
  scenarios:
  - {name: small leak, required_flow: 5000 lb/h, temperature: 627 degR, inlet_loss: 1 %,
     built_up_back_pressure: 3 psi, fluid: {phase: gas, molar_mass: 51, k: 1.11, z: 0.9}}
  - {name: blocked outlet, required_flow: 53500 lb/h, basis: Study 12, temperature: 627 degR, inlet_loss: 2 %,
     built_up_back_pressure: 6 psi, fluid: {phase: gas, molar_mass: 51, k: 1.11, z: 0.9}}
"""
"""The gas example of API 520 Part I, as the fluids library gives it: 5.73 in² are required. A P orifice has 6.38."""
OVER_ITS_MAWP = "- {tag: PSV-9, plant_unit: Coker, set_pressure: 110 psig, mawp: 100 psig}\n"
KEY_PATH = re.compile(r"\b[a-z_]+\.(?:\d+|\*)\.[a-z_]+|\b[a-z]{3,}(?:_[a-z]{3,})+\b|\bkr\b")


@pytest.fixture
def checked(cli, tmp_path):
    return lambda text, *options: cli("check", saved(tmp_path, text), *options)


@pytest.fixture
def shown(site):
    """The text of a report, which is not issued."""
    return lambda units="si", **options: text_of_html(
        as_html(draw(api.run_evidence(site, units=units, advice=False, **options), units))
    )


def pages_without_sheets(site, tmp_path, count, **options):
    """The pages of a report's first pieces."""
    document = draw(api.run_evidence(site, units="us", advice=False, sheets="none", **options), "us")
    (tmp_path / "pages.pdf").write_bytes(as_pdf(document._replace(pieces=document.pieces[:count])).content)
    return [one_line(page) for page in pages_of(tmp_path / "pages.pdf")]


def test_the_data_sheet_gives_the_published_area_and_the_governing_case(checked, shown):
    checked(API_520_GAS)
    sheet = shown("us", tags=["PSV-520"]).partition("About this report")[0]
    required, installed = re.search(r"Required area (\S+) in² Installed area (\S+) in²", sheet).groups()
    assert (float(required), installed) == (pytest.approx(5.73, rel=0.005), "6.38")
    for words in (
        "Protected item V-520",
        "MAWP 75 psig",
        "Set pressure 75 psig",
        "Governing case blocked outlet",
        "53 500 entered: Study 12",
        "Inlet loss, at worst 2.0 % of set",
        "Built-up back pressure 8.0 % of set",
        "Documents PID-7",
        "Paint silver",
    ):
        assert words in sheet
    assert ";" not in sheet


def test_the_last_and_the_next_test_are_on_the_data_sheet_and_in_the_table(checked, shown):
    tests = "[{date: 2024-03-01, by: Shop}, {date: 2019-02-01}]"
    checked(API_520_GAS + f"  test_interval: 5 years\n  tests: {tests}\n")
    assert "Last test 2024-03-01, by Shop Next test 2029-03-01" in shown(tags=["PSV-520"])
    assert "2024-03-01 2029-03-01" in shown()


def test_a_sound_valves_data_sheet_says_that_its_item_has_open_causes(checked, shown, monkeypatch):
    checked(API_520_GAS + "equipment: [{tag: V-520, mawp: 75 psig}]\n")
    for most in (60, 0):
        monkeypatch.setattr(of_run, "SMALL_GROUP", most)
        assert "Review of causes not settled: see the dossier of V-520" in shown(tags=["PSV-520"])


def test_no_case_is_said_to_govern_outright_while_another_is_not_known(checked, shown):
    checked(API_520_GAS + "  - {name: fire}\n")
    assert "blocked outlet, of those that are known" in shown(tags=["PSV-520"])
    assert "blocked outlet ?" in shown()


def test_a_crowded_data_sheet_and_a_crowded_summary_keep_to_one_page(checked, site, tmp_path):
    long = "Wide words " * 30
    cases = "".join(
        f"  - {{name: {n} {long[:90]}, basis: {long}, required_flow: 90 kg/s, temperature: 300 K, "
        f"fluid: {{label: {long[:80]}, phase: gas, molar_mass: 51, k: 1.1}}}}\n"
        for n in range(9)
    )
    attributes = ", ".join(f"{n} {long[:60]}: {long}" for n in range(12))
    extra = f"{attributes}}}\n  description: {long}\n  make: {long[:99]}\n  blowdown: 2 %\n  outlet_rating: 1 psig"
    valve = API_520_GAS.replace("Paint: silver}", extra).replace("mawp: 75", "mawp: 60").replace("1 ft", "90 ft")
    others = "".join(
        OVER_ITS_MAWP.replace("-9", f"-{n}{'W' * 40}").replace("Coker", f"{n}{long[:50]}") for n in range(12)
    )
    checked(valve + cases + others + "- {tag: BAD, set_pressure: 1}\n", "--skip-bad")
    for options in ({"tags": ["PSV-520"]}, {}):
        assert "About this report" in pages_without_sheets(site, tmp_path, 2, **options)[1]


def test_the_site_report_comes_in_the_auditors_order(checked, shown):
    checked(NETWORK + OVER_ITS_MAWP + fast_lines(1))
    text = shown()
    titles = re.findall(r"\d+ (\D+?)(?= \d|$)", text.partition("Contents ")[2].partition(" How to read")[0])
    assert titles[:5] == ["Summary", "What was and was not covered", "Concerns", "Design basis", "Flare networks"]
    first = text.partition("What to do first")[2]
    assert first.startswith(" Status Tag Concern ✘ fail PSV-9 Set pressure")
    table = text.partition("The governing case is")[2].partition("Flare networks")[0]
    assert re.findall(r"PSV-\w", table) == ["PSV-9", "PSV-A", "PSV-B"]
    assert "3 devices have no equipment record" in text


@pytest.mark.parametrize("sheets", [None, "all"])
def test_missing_data_gets_no_calculation_sheet(checked, shown, sheets):
    checked("devices:\n" + OVER_ITS_MAWP)
    assert re.findall(r"Sheet \d+ · PSV-9 · (.*?) Rule", shown(sheets=sheets)) == ["Set pressure"]


def test_a_long_dossier_works_out_the_governing_case_and_each_computed_load(checked, shown, monkeypatch):
    monkeypatch.setattr(calculations, "MOST_FOR_A_RECORD", 0)
    gas = "temperature: 350 K, fluid: {phase: gas, molar_mass: 51, k: 1.1}"
    fire = f"  - {{name: fire, cause: fire, latent_heat: 300 kJ/kg, {gas}}}"
    checked(API_520_GAS + fire + "\nequipment: [{tag: V-520, wetted_area: 5 m2}]\n")
    main, every = (
        re.findall(r"Sheet \d+ · PSV-520 · (.*?) Rule", shown(tags=["PSV-520"], sheets=s)) for s in (None, "all")
    )
    assert {"Set pressure", "Capacity · fire", "Back pressure · blocked outlet"} <= set(main)
    assert "Back pressure · small leak" in set(every) - set(main)


def test_a_long_report_names_every_concern_and_attaches_every_result(checked, shown, site, monkeypatch):
    monkeypatch.setattr(concern_list, "MOST_IN_FULL", 1)
    monkeypatch.setattr(calculations, "WORST", 2)
    checked(fast_lines(4))
    text = shown()
    assert re.search(r"The other 3, by name.* L-1, L-2, L-3", text)
    assert re.findall(r"Sheet \d+ · (L-\d)", text) == ["L-4", "L-3"]
    assert api.run_evidence(site, sheets="none")["states"] == api.run_evidence(site, sheets="all")["states"]


def test_results_that_stay_packed_give_the_same_report_and_the_same_evidence(checked, site, monkeypatch):
    checked(NETWORK + fast_lines(1))
    parsed = api.run_evidence(site, advice=False)
    monkeypatch.setattr(of_run, "MOST_PARSED", 0)
    packed = api.run_evidence(site, advice=False) | {"issued": parsed["issued"]}
    assert not isinstance(packed["states"]["current"]["results"][0], dict)
    assert (to_json(packed), as_html(draw(packed))) == (to_json(parsed), as_html(draw(parsed)))


def test_a_plant_units_report_holds_its_own_records_and_verifies(checked, cli, shown, site, tmp_path, monkeypatch):
    monkeypatch.setattr(of_run, "SMALL_GROUP", 0)
    checked(NETWORK.replace("- tag: PSV-A\n", "- tag: PSV-A\n  plant_unit: Crude\n") + OVER_ITS_MAWP)
    assert (
        "RDB-Crude, revision 0" in cli("report", "-o", tmp_path / "u.pdf", "--unit", "crude", "--sheets", "none").stdout
    )
    pages = pages_of(tmp_path / "u.pdf")
    assert "The whole plant unit Crude: 1 device" in one_line(pages[0])
    assert "PSV-9" not in "".join(pages)
    cli("verify", tmp_path / "u.pdf")
    assert "Its units are: Coker, Crude" in cli("report", "-o", tmp_path / "u.html", "--unit", "Cude", code=2).stderr


def test_a_units_report_keeps_what_moved_away_and_says_what_came_or_was_skipped_since(checked, cli, shown, tmp_path):
    checked("devices:\n" + OVER_ITS_MAWP)
    later = OVER_ITS_MAWP.replace("Coker", "Crude") + "- {tag: NEW, plant_unit: Coker}\n- {tag: BAD, mawp: 1}\n"
    cli("import", saved(tmp_path, "devices:\n" + later), "--skip-bad")
    text = shown(plant_unit="Coker")
    assert "A code requirement is not met on PSV-9" in text
    assert "In the register, but not in this run: NEW." in text
    assert "Skipped by an import since this run: BAD." in text


def test_the_title_block_names_only_those_whom_the_ledger_names(checked, cli, shown):
    checked(API_520_GAS + OVER_ITS_MAWP)
    assert re.search(r"Prepared engineer \S+ Checked not yet checked Approved not yet approved", shown())
    assert "Somebody else must" in cli("countersign", "checked", "--reason", "Mine", code=2).stderr
    cli("countersign", "checked", "--reason", "Compared with PID-7", by="Bo")
    cli("countersign", "approved", "--unit", "Crude", "--reason", "Agreed", by="Cy")
    assert re.search(r"Checked Bo \S+ Approved not yet approved.* Compared with PID-7", shown())
    assert "Approved Cy" in shown(plant_unit="Crude") and "Approved Cy" in shown(tags=["PSV-520"])
    assert "Cy" not in shown(plant_unit="Coker") + shown(tags=["PSV-520", "PSV-9"])
    cli("check")
    assert "Checked not yet checked" in shown()
    assert "run 1 approved for Crude (Agreed)" in one_line(cli("log").stdout)


def test_a_revision_rises_with_the_content_and_a_number_is_remembered(checked, cli, site, monkeypatch):
    monkeypatch.setattr("checker.issuing.report_file._made", lambda *_: (b"", 0, ""))

    def issued(form="pdf", **options):
        evidence = api.issue(site, api.run_evidence(site, advice=False, **options), form).evidence
        return [evidence["sections"]["control"]["document"][part] for part in ("number", "revision")]

    checked(fast_lines(1))
    assert issued() == issued(sheets="all") == ["RDB-SITE", "0"]
    assert issued(document_number="10-PR-1", revision="A") == issued() == ["10-PR-1", "A"]
    cli("countersign", "checked", "--reason", "Read", by="Bo")
    assert issued("html") == issued() == ["10-PR-1", "B"]
    assert issued(tags=["L-1"]) == ["RDS-L-1", "0"]
    checked(fast_lines(2))
    with pytest.raises(Refused, match="Revision B of 10-PR-1 has been issued with other content"):
        issued(revision="B")
    assert issued() == ["10-PR-1", "C"]


def test_a_us_report_gives_the_numbers_put_in_in_both_units(checked, shown):
    checked(PERF_VALVE)
    assert re.search(r"= 1 × 344738 = 344738 Pa\(g\) with MAWP = 50 psig = 344738 Pa\(g\)", shown("us", tags=["PSV-1"]))


def test_the_table_of_rules_gives_editions_only_where_they_are_known(checked, shown):
    checked(PERF_VALVE)
    rules = shown().rpartition("Title and source")[2]
    assert "API 520 Part I: 10th edition" in rules.partition("capacity version")[2].partition("version")[0]
    assert "not known" in rules.partition("inlet-loss version")[2].partition("version")[0]


def test_no_key_path_reaches_a_report_and_the_demo_is_short(cli, checked, site, tmp_path):
    cli("check", ROOT / "fixtures/plant.yaml")
    assert as_pdf(draw(api.run_evidence(site, advice=False, sheets="none"))).pages < 20
    thin = "- {tag: RD-1, type: rupture-disk, inlet: [{size: 2 in}], scenarios: [{name: x, fluid: {phase: liquid}}]}\n"
    run = json.loads(checked(PERF_VALVE.replace("4.09 %", "1 %") + thin + "exchangers: [{tag: E-1}]", "--json").stdout)
    assert any("." in path for verdict in run["verdicts"] for path in verdict["missing"])
    for options in ({"run": 1}, {"sheets": "all"}, {"tags": ["PSV-1", "RD-1", "E-1"]}):
        html = as_html(draw(api.run_evidence(site, advice="tags" in options, **options)))
        assert KEY_PATH.findall(text_of_html(html).replace(str(tmp_path), "").replace(str(ROOT), "")) == []


def test_the_evidence_of_a_released_report_is_drawn_again():
    for path in sorted(ROOT.glob("fixtures/released/*/*.pdf")):
        evidence = from_json(attached_evidence(path.read_bytes()))
        tags = [result["tag"] for result in evidence["states"]["current"]["results"]]
        for again in (evidence, evidence | {"kind": "dossier", "scope": tags}):
            text = text_of_html(as_html(draw(again, "us")))
            assert "Prepared engineer" in text
            assert all(tag in text for tag in tags)
    assert tags
