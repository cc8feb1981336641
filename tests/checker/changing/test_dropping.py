"""A verdict that disappears has not passed."""

import pytest

from checker import api
from reports.moves import figures
from tests.checker.changing.plant import INLET_LOSS, LATER, LONG_INLET, assess, scenario
from tests.checker.registers import line, save, upload, valve

FIRE = scenario("fire", "3000 kg/h")
PIPE = {"size": "6 in", "schedule": "40", "length": "2 m"}
VESSEL = {"tag": "V-1", "type": "vessel", "mawp": "10 barg"}
ITEMS = {
    "free text": ({"protects": "V-1"}, lambda *_: {}),
    "record": ({"protects": "v-1"}, lambda *_: {"equipment": [VESSEL]}),
    "record that names it": ({}, lambda *tags: {"equipment": [VESSEL | {"relieved_by": list(tags)}]}),
}


@pytest.fixture(params=ITEMS.values(), ids=ITEMS)
def item(request):
    """A device's keys, and the register's further keys for the devices of some tags."""
    return request.param


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"scenarios": [scenario()]}, 'no longer checked for "fire"'),
        ({"scenarios": None}, '"blocked outlet", "fire"'),
        ({"outlet": []}, "its outlet pipe is dropped"),
        ({"outlet": None}, "its outlet pipe is dropped"),
        ({"outlet": [PIPE]}, "part of its outlet pipe"),
        ({"inlet": []}, "its inlet pipe is dropped"),
    ],
)
def test_dropping_a_scenario_or_pipe_from_a_record_that_stays_is_harm(site, changes, said):
    whole = {"scenarios": [scenario(), FIRE], "outlet": [PIPE, PIPE]}
    api.import_files(site, upload(valve(**whole)))
    assessment = assess(site, valve(**whole | changes))
    assert assessment.does_harm and said in assessment.dropped[0]
    assert {move.effect for move in assessment.moves if move.after is None} <= {"no longer checked"}


def test_so_is_dropping_the_scenarios_of_a_line_but_not_retiring_it(site):
    api.import_files(site, upload(lines=[line()]))
    assert assess(site, lines=[line(scenarios=[])]).dropped
    assert not assess(site, retired=["L-1"]).does_harm


def test_renaming_or_reordering_scenarios_drops_nothing(site):
    api.import_files(site, upload(valve(scenarios=[scenario(), FIRE])))
    assert not assess(site, valve(scenarios=[FIRE | {"name": "pool fire"}, scenario()])).does_harm


def test_giving_the_missing_scenarios_closes_the_finding_that_asked_for_them(site):
    api.check(site, upload(valve(scenarios=None)))
    assessment = assess(site, valve())
    assert (assessment.counts["closed"], assessment.counts["no longer checked"]) == (1, 0)
    api.check(site, upload(valve()))
    assert api.read_finding(site, "PSV-1/capacity").shown_state == "closed"


def test_an_item_keeps_its_protection_or_goes_with_it(site, item):
    keys, others = item
    api.import_files(site, upload(valve(inlet_length=LONG_INLET, **keys), **others("PSV-1")))
    bare = assess(site, retired=["PSV-1"], **others())
    assert bare.does_harm and bare.counts["closed"] == 0
    assert [each.casefold() for each in bare.dropped] == [
        'psv-1 is retired, and nothing on v-1 takes over "blocked outlet".'
    ]
    assert not assess(site, valve("PSV-2", **keys), retired=["PSV-1"], **others("PSV-2")).does_harm
    assert assess(site, valve("PSV-2", scenarios=[FIRE], **keys), retired=["PSV-1"], **others("PSV-2")).dropped
    assert assess(site, valve("PSV-2", protects="V-2"), retired=["PSV-1"], **others()).dropped
    assert not assess(site, retired=["PSV-1", "V-1"]).does_harm


@pytest.mark.parametrize(("flow", "is_dropped"), [("5000 kg/h", False), ("100 kg/h", True)])
def test_a_device_that_stays_takes_over_only_with_the_whole_load(site, item, flow, is_dropped):
    keys, others = item
    second = valve("PSV-2", scenarios=[scenario(flow=flow)], **keys)
    api.import_files(site, upload(valve(**keys), second, **others("PSV-1", "PSV-2")))
    assert bool(assess(site, retired=["PSV-1"], **others("PSV-2")).dropped) == is_dropped


def test_an_item_without_a_record_is_retired_only_with_all_its_devices(site, refused):
    api.import_files(site, upload(valve(protects="V-1"), valve("PSV-2", protects="V-1")))
    with refused("also retire its devices: PSV-2"):
        assess(site, retired=["PSV-1", "V-1"])
    with refused("also retire its devices"):
        assess(site, retired=["V-1"])


def test_a_finding_that_is_no_longer_checked_says_so_and_keeps_its_due_date(site, cli):
    failing = upload(valve(inlet_length=LONG_INLET))
    api.check(site, failing)
    api.assign_finding(site, INLET_LOSS, owner="piping", action="Shorten it.", due=LATER)
    api.check(site, upload(valve(scenarios=[FIRE])))
    finding = api.read_finding(site, INLET_LOSS)
    assert (finding.shown_state, finding.as_json()["no_longer_checked"]) == ("no longer checked", True)
    assert "closed" not in cli("findings", "show", finding.id).stdout
    api.check(site, failing)
    assert api.read_finding(site, INLET_LOSS).due == LATER


def test_the_command_exits_with_1_and_never_says_closed(cli, tmp_path):
    cli("import", save(tmp_path / "old.json", valve(inlet_length=LONG_INLET, protects="V-1")))
    printed = cli("moc", "--remove", "PSV-1", code=1).stdout
    assert "no longer checked" in printed and "nothing on V-1 takes over" in printed and "closed" not in printed
    assert "nothing on V-1" in cli("moc", "--remove", "PSV-1", "--json", code=1).stderr
    cli("moc", "--remove", "PSV-1", "--remove", "V-1")
    cli("moc", save(tmp_path / "new.json", valve("PSV-2", protects="V-1")), "--remove", "PSV-1")


def test_a_spare_takes_nothing_over(site):
    api.import_files(site, upload(valve()))
    assert assess(site, valve("PSV-2", role="spare"), retired=["PSV-1"]).dropped


@pytest.mark.parametrize(
    "stated",
    [
        {"support_rating": "10 N"},
        {"operating_pressure": "9.4 barg"},
        {"block_valves": "unsecured"},
        {"test_interval": "1 year"},
    ],
    ids=str,
)
def test_leaving_out_the_value_that_a_finding_rests_on_is_no_cure(site, stated):
    test = {"date": "2019-01-01", "by": "Shop", "work": "Pop", "result": "Passed", "as_received_pressure": "9.5 barg"}
    api.import_files(site, upload(valve(tests=[test], **stated)))
    assessment = assess(site, valve(tests=[test]))
    assert assessment.does_harm and "a finding ends without its" in assessment.dropped[0]


def test_a_value_that_passed_may_be_left_out(site):
    api.import_files(site, upload(valve(block_valves="sealed-open")))
    assert not assess(site, valve()).does_harm


def test_a_device_that_moves_to_another_item_says_what_it_leaves_behind(site):
    api.import_files(
        site, upload(valve(protects="V-1"), valve("PSV-2", protects="V-2"), valve("PSV-3", protects="V-2"))
    )
    assert "PSV-1 no longer protects V-1" in assess(site, valve(protects="V-9")).notices[0]
    assert not assess(site, valve("PSV-2", protects="V-9"), valve(protects="v-1")).notices


def test_a_scenario_is_compared_with_itself_wherever_it_stands(site):
    def fields(*scenarios):
        return assess(site, valve(scenarios=list(scenarios))).fields["PSV-1"]

    api.import_files(site, upload(valve(scenarios=[scenario(), FIRE])))
    dropped = fields(FIRE)
    assert {each.after for each in dropped} == {None} and dropped[0].before == "blocked outlet"
    assert {each.before for each in fields(scenario("power failure"), scenario(), FIRE)} == {None}
    assert fields(FIRE | {"name": "pool fire"}, scenario()) == [("scenarios.1.name", "fire", "pool fire")]
    assert fields(FIRE, scenario())


def test_a_rule_without_a_measure_shows_no_figures(site):
    api.import_files(site, upload(valve(block_valves="sealed-open")))
    (move,) = assess(site, valve(block_valves="unsecured")).moves
    assert not any(" of 0" in figures(side, "si") for side in move)
