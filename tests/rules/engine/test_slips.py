"""A slip in a rule stops the program before anything is judged."""

import os
import subprocess
import sys

import pytest

from rules.catalogue import definitions
from rules.engine import Case, Fact, Limit, Rule, by_subject, count, each, given, known, missing, smallest, sqrt, when
from rules.engine.definitions import declared
from rules.engine.fact import FACTS, SETTINGS
from rules.engine.rule import RULES
from rules.engine.subjects import SUBJECTS
from rules.errors import BadInput
from rules.facts import fluid, pipe
from rules.facts.device import device_type, is_fire, rated_pressure, set_pressure
from rules.facts.inlet import inlet_length
from rules.facts.site import atmosphere
from rules.judging import Judge
from rules.slips import slips_in
from rules.slips.dimensions import dimension_of


@pytest.fixture
def slips():
    """Declares a company's rule from its parts, and gives its slips."""
    definitions()
    before = [(registry, dict(registry)) for registry in (FACTS, SETTINGS, RULES)]

    def of(**parts):
        sound = {"id": "company", "version": 1, "title": "T", "source": "S", "judged_on": ("relief",), "unit": "m"}
        type("Company", (Rule,), sound | {"require": inlet_length <= 3, "exceeded": "Too long."} | parts)
        return " ".join(slips_in(declared(), ["company"]))

    yield of
    for registry, kept in before:
        registry.clear()
        registry.update(kept)


def fact(unit, formula=None, **more):
    return Fact("own", "x", unit, "A company's fact", formula, **more)


SLIPS = {
    "link": (lambda: {"require": count("inlets") <= 0, "unit": "1"}, 'did you mean "inlet"?'),
    "key": (
        lambda: {"require": fact("N", key="suport_rating", default=0.0) <= 1, "unit": "N"},
        'did you mean "support_rating"?',
    ),
    "dimensions": (lambda: {"require": inlet_length <= set_pressure}, "in m, is compared with set_pressure, in Pa(g)"),
    "subject": (lambda: {"judged_on": ("devices",)}, 'did you mean "device"?'),
    "no subject": (lambda: {"judged_on": ()}, "no subject"),
    "unjudged subject": (lambda: {"judged_on": ("plain",)}, '"plain" is not a subject to judge'),
    "scaled side": (lambda: {"require": inlet_length <= 0.03 * set_pressure}, "is compared with 0.03·"),
    "gauge against absolute": (lambda: {"require": set_pressure <= rated_pressure, "unit": "Pa"}, "in Pa(a)"),
    "limit in bar": (lambda: {"require": set_pressure <= Limit("own", "P", "bar", "P", 9.0), "unit": "Pa"}, "in bar"),
    "unit of the rule": (lambda: {"unit": "mm"}, 'its unit is "mm", but inlet_length is in m'),
    "sum": (lambda: {"require": fact("m", inlet_length + 2 * set_pressure) <= 1}, "is added to"),
    "condition": (lambda: {"applies": inlet_length > set_pressure}, "is compared with"),
    "branch": (lambda: {"require": when(is_fire, inlet_length, set_pressure) <= 1}, "stands in for"),
    "unit of a fact": (lambda: {"require": fact("m", inlet_length**2) <= 1}, "its formula is in m2"),
    "unit of a key": (lambda: {"require": fact("m", key="support_rating") <= 1}, "is stored in N"),
    "link of another subject": (lambda: {"require": count("valves") <= 0, "unit": "1"}, "not a link of relief"),
    "link in a fact": (lambda: {"require": fact("m", count("valves") * inlet_length) <= 1}, "not a link of relief"),
    "link on one of two": (
        lambda: {"judged_on": ("relief", "line"), "require": count("inlet") <= 0, "unit": "1"},
        "not a link of line",
    ),
    "key in the wrong place": (lambda: {"applies": fact("", key="fire", default=False)}, 'mean "scenario.fire"?'),
    "key of another subject": (lambda: {"judged_on": ("device",), "applies": is_fire}, "not a key on device"),
    "given": (lambda: {"applies": fact("", given("scenario.fier"))}, 'mean "scenario.fire"?'),
    "missing": (lambda: {"pass_needs": [missing("blowdwon")]}, 'mean "blowdown"?'),
    "named fact": (lambda: {"require": smallest(each("inlet", "lenght")) <= 1}, 'mean "length"?'),
    "branch for a subject": (lambda: {"applies": by_subject(releif=True, other=False)}, 'mean "relief"?'),
    "choice": (lambda: {"applies": device_type == "belows"}, 'mean "bellows"?'),
    "status": (lambda: {"if_met": [Case(is_fire, "reveiw", "Look.")]}, 'mean "review"?'),
    "severity": (lambda: {"severity": "guidline"}, 'mean "guideline"?'),
    "part of the rule": (lambda: {"pass_need": [set_pressure]}, 'mean "pass_needs"?'),
    "correction": (lambda: {"corrects": {2: "A sentence."}}, "version 2"),
}


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_named_with_its_rule(slips, name):
    parts, expected = SLIPS[name]
    found = slips(**parts())
    assert found.startswith("Rule company") and expected in found


SOUND = {
    "plain": dict,
    "empirical": lambda: {"require": inlet_length <= fact("m", 175 / fluid.density**0.43)},
    "empirical branch": lambda: {"require": fact("m", smallest(inlet_length, 183 / sqrt(fluid.density))) <= 1},
    "fitted curve": lambda: {"require": fact("m", 2 * inlet_length - inlet_length**2, is_empirical=True) <= 1},
    "gauge made absolute": lambda: {"require": set_pressure + atmosphere <= rated_pressure, "unit": "Pa(a)"},
    "roots and powers": lambda: {
        "require": sqrt(set_pressure / fluid.density) <= fluid.open_sound_speed,
        "unit": "m/s",
    },
    "a pipe's key": lambda: {"judged_on": ("outlet", "line"), "require": pipe.length <= 9, "applies": known(pipe.wall)},
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_rule_has_no_slip(slips, name):
    assert slips(**SOUND[name]()) == ""


@pytest.mark.parametrize("parts", [{"judged_on": "relief"}, {"require": is_fire}, {"require": inlet_length < 3}])
def test_a_rule_of_the_wrong_form_is_refused(slips, parts):
    with pytest.raises(BadInput, match="Rule company could not be loaded"):
        slips(**parts)


def test_a_solver_is_refused_the_wrong_number_of_arguments():
    with pytest.raises(TypeError, match=r"standard_wall is called wrongly.*schedule"):
        pipe.standard_wall(pipe.size)


@pytest.mark.parametrize(("unit", "same"), [("W", "kg m2/s3"), ("J/kg", "m2/s2"), ("Pa s", "kg/(m s)"), ("1", "Hz s")])
def test_units_reduce_to_the_base_units(unit, same):
    assert dimension_of(unit) == dimension_of(same) != dimension_of("m")


def test_the_built_in_rules_have_no_slip():
    assert slips_in(definitions(), list(definitions()["rules"])) == []


def test_every_link_that_is_laid_out_is_declared():
    from checker.intake import read_files

    for result in Judge().judge(read_files(["fixtures/plant.yaml"]).records):
        for sheet in result["sheets"]:
            subject = SUBJECTS[sheet["subject"]]
            assert result["kind"] in subject.kinds and sheet["links"].keys() <= subject.links.keys(), subject.name
            for link, places in sheet["links"].items():
                assert {result["sheets"][at]["subject"] for at in places if isinstance(at, int)} <= {
                    *subject.links[link].to
                }


COMPANY = """
from rules.engine import Rule, count

class NoInlet(Rule):
    id, version, title, source = "no-inlet", 1, "No inlet", "Company practice"
    judged_on, unit, exceeded = ("relief",), "1", "It has an inlet."
    require = count("inlets") <= 0
"""


def test_a_companys_slip_stops_the_command(tmp_path):
    (tmp_path / "company_rules.py").write_text(COMPANY)
    (info := tmp_path / "company_rules-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: company-rules\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[reliefcheck.rules]\ncompany = company_rules\n")
    home = tmp_path / "home"
    path = os.pathsep.join([str(tmp_path), os.getcwd()])
    done = subprocess.run(
        [sys.executable, "-c", "from checker.cli import main; main()", "check", "fixtures/plant.yaml", "--json"],
        env=os.environ | {"PYTHONPATH": path, "RELIEFCHECK_HOME": str(home)},
        capture_output=True,
        text=True,
    )
    said = " ".join((done.stdout + done.stderr).split())
    assert done.returncode == 2 and "Rule no-inlet" in said and "did you mean" in said and "Traceback" not in said
