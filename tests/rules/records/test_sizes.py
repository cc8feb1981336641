import pytest

from rules.physics.tables import read_table
from rules.records import parse_record
from rules.records.sizes import parse_pipe_size, parse_valve_size
from rules.records.spelling import Unreadable


@pytest.mark.parametrize(
    ("size", "texts"),
    [
        ("2J3", ["2J3", "2j3", " 2 J 3 ", "2-J-3", '2" x J x 3"', "2 in x 3 in J", "J 2x3", "DN50 J DN80", "50J80"]),
        ("1.5G2.5", ["1.5G2.5", "1,5G2,5", "1½G2½", "1 1/2 G 2 1/2"]),
        ("3L4", ['3"L4', "3”L4”", "3x4 (L)"]),
        ("1.5F2", ['1.5"F2"']),
        ("4N6", ["4 N 6", "4\u00a0N\u00a06"]),
        ("1.5H3", ["1½H3", '1-1/2" x 3" H', "1-1/2H3"]),
        ("J", ["J", "j", "J orifice"]),
        ("1E2", ["1E2", "1e2", "1 E 2"]),
        ("1.5E2", ["1.5E2"]),
        ("0.75x1", ['3/4"x1"', "¾ × 1", "DN20 x DN25", "20x25"]),
        ("0.75D1", ["3/4D1"]),
        ("2 in", ["2 in", '2"', "DN50", "2"]),
        ("4 in", ["DN100", "100 mm"]),
    ],
)
def test_valve_sizes(size, texts):
    assert {text: parse_valve_size(text) for text in [size, *texts]} == dict.fromkeys([size, *texts], size)


def test_every_size_in_the_makers_table_is_plausible():
    sizes = [row["size"] for row in read_table("valve-constants.csv")]
    assert list(map(parse_valve_size, sizes)) == sizes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8J10", "implausible"),
        ("1T2", "implausible"),
        ('4"x3"', "implausible"),
        ("2J30", "implausible"),
        ("2.2J3", "not a nominal size"),
        ("6R8 / 8T10", "more than one"),
        ("J/K", "not a size"),
        ("2Z3", "orifice area"),
        ("100", "1E2"),
        ("150", "1.5E2"),
    ],
)
def test_a_valve_size_that_cannot_be_is_refused(text, cause):
    with pytest.raises(Unreadable, match=cause):
        parse_valve_size(text)


@pytest.mark.parametrize(
    ("size", "texts"),
    [
        ("2 in", ["2", "2.0", '2"', "2 inch", "NPS 2", "nps2", "50 NB", "DN50", "dn 50", "50 mm", "50", '2" NB']),
        ("0.75 in", ["3/4", '¾"', "DN20", "20 NB", ".75 in"]),
        ("1.5 in", ["1-1/2 in", "1,5", "DN40", "40 mm NB"]),
        ("20 in", ["20 in", "DN500"]),
    ],
)
def test_pipe_sizes(size, texts):
    assert {text: parse_pipe_size(text) for text in texts} == dict.fromkeys(texts, size)


@pytest.mark.parametrize("text", ["20", "40", "7 in", "DN55", "52.5 mm", "2 ft", "0 in", "-2 in", "DN 2 in"])
def test_an_unclear_pipe_size_is_refused(text):
    with pytest.raises(Unreadable):
        parse_pipe_size(text)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"size": "14” schSTD"}, {"size": "14 in", "schedule": "STD"}),
        ({"size": "NPS 2 SCH STD"}, {"size": "2 in", "schedule": "STD"}),
        ({"size": "DN50, Sch.40"}, {"size": "2 in", "schedule": "40"}),
        ({"size": '1-1/2" XS'}, {"size": "1.5 in", "schedule": "XS"}),
        ({"size": "6 in 9.53 mm WT"}, {"size": "6 in", "wall": 0.00953}),
        ({"size": "DN300 x 9.53 mm WT"}, {"size": "12 in", "wall": 0.00953}),
        ({"schedule": "Sch.40"}, {"schedule": "40"}),
        ({"schedule": "40.0"}, {"schedule": "40"}),
        ({"schedule": "S-80"}, {"schedule": "80"}),
        ({"schedule": "40s"}, {"schedule": "40S"}),
        ({"schedule": "xs"}, {"schedule": "XS"}),
        ({"schedule": "XXS"}, {"schedule": "XXS"}),
        ({"schedule": "Std Wt"}, {"schedule": "STD"}),
        ({"schedule": "9.53 mm WT"}, {"wall": 0.00953}),
        ({"size": "12 in", "schedule": "STD"}, {"size": "12 in", "schedule": "STD"}),
    ],
)
def test_a_size_or_schedule_may_say_more(typed, stored):
    assert parse_record("header", {"tag": "H", **typed}) == {"kind": "header", "tag": "H", **stored}
