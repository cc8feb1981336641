"""Whatever is typed, a parser gives a value that reads back as itself, or a clear refusal."""

import math

import orjson
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rules.kinds import KINDS
from rules.records import RecordError, as_typed, parse_record
from rules.records.keys import keys_of
from rules.records.numbers import decimal_mark, has_unit, settle_number
from rules.records.quantities import parse_difference, parse_flow, parse_level, parse_molar_mass, parse_quantity
from rules.records.sizes import parse_pipe_size, parse_schedule, parse_valve_size
from rules.records.spelling import Unreadable
from rules.records.value_type import magnitude

NUMBERS = "0 1 2 3 4 6 10 40 50 100 234 1.5 0.5 1e 1e-320 1e308 9999999999 1/2 3/0 ½ ٣ ² . , ' - − + / E nan"
UNITS = 'm mm in " ft kg lb h s ms bar psi kPa g a (g) % degC K SCFM air gpm m3 cm2 SG WC meter yard ton to x'
SIZES = "D J T X DN NPS NB sch STD XS S WT atm N/A : ; ** ( \0 \x1b ß"
SCRAPS = st.sampled_from([*NUMBERS.split(), *UNITS.split(), *SIZES.split(" "), " ", " ", " ", "\u00a0", "\n"])
QUANTITIES = st.tuples(st.sampled_from(NUMBERS.split()), st.sampled_from(UNITS.split())).map(" ".join)
TEXTS = st.lists(SCRAPS, max_size=7).map("".join) | QUANTITIES | st.text(max_size=12)
LONG = ["1" * 5000, "1," * 40 + "x", "1 " * 45, "1 111" * 19, "2" + " " * 9000 + "J3", "2" + "-" * 90, "9**9**9 m"]

QUANTITY_PARSERS = [parse_level, parse_difference, parse_flow, parse_molar_mass]
QUANTITY_PARSERS += [lambda text, name=name: parse_quantity(text, name) for name in ("length", "area", "temperature")]
SIZE_PARSERS = [parse_valve_size, parse_pipe_size, parse_schedule]


def outcome(parse, text):
    try:
        return parse(text)
    except Unreadable as refusal:
        assert str(refusal).isprintable() and 10 < len(str(refusal)) < 1000
        return None


@settings(derandomize=True, max_examples=300, deadline=None)
@given(TEXTS)
def test_quantities(text):
    for parse in QUANTITY_PARSERS:
        value = outcome(parse, text)
        assert value is None or math.isfinite(magnitude(value))
    assert decimal_mark([text]) in ("", ".", ",", "both") and has_unit(text) in (True, False)
    outcome(lambda text: settle_number(text, ","), text)


@settings(derandomize=True, max_examples=500, deadline=None)
@given(TEXTS)
@example("1/0J3")
@example("1,234 in")
def test_sizes(text):
    for parse in SIZE_PARSERS:
        size = outcome(parse, text)
        assert size is None or parse(size) == size


@pytest.mark.parametrize("text", LONG, ids=range(len(LONG)))
def test_long_and_repetitive_text_is_no_quantity(text):
    assert [outcome(parse, text) for parse in QUANTITY_PARSERS[:3]] == [None] * 3
    assert outcome(parse_valve_size, text) in (None, "2J3", "2 in")


@st.composite
def typed_records(draw):
    kind = draw(st.sampled_from(list(KINDS)))
    values = TEXTS | st.none() | st.floats() | st.lists(TEXTS, max_size=2) | st.dictionaries(TEXTS, TEXTS, max_size=2)
    record = {"tag": "A"}
    for key in draw(st.lists(st.sampled_from(keys_of(kind)), max_size=3)):
        steps = key.path.split(".")
        value = draw(values | st.sampled_from([f"2 {unit}" for unit in key.units] or key.choices or ["2"]))
        for step in reversed(steps[1 : draw(st.sampled_from([2, 9, 9, 9]))]):
            value = [value] if step == "*" else {step: value}
        record[steps[0]] = value
    return kind, record


@settings(derandomize=True, max_examples=400, deadline=None)
@given(typed_records())
@example(("line", {"tag": "A", "size": "1" * 200}))
@example(("line", {"tag": "A", "size": "2" + "½" * 90}))
@example(("line", {"tag": "A", "schedule": "1 xx WT", None: 1, 2: 3}))
@example(("device", {"tag": "\ud800"}))
def test_records(case):
    kind, typed = case
    try:
        record = parse_record(kind, typed)
    except RecordError as refusal:
        assert refusal.faults and all(fault.message for fault in refusal.faults)
    else:
        assert parse_record(kind, as_typed(record)) == record == orjson.loads(orjson.dumps(record))
