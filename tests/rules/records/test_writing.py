import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.records import as_typed, parse_record, site_as_typed
from rules.records.keys import keys_of
from rules.records.models import MODELS
from rules.records.quantities import USUAL_UNITS, parse_level, parse_quantity, write_level, write_quantity

NATURAL = {
    "device": {
        "tag": "007",
        "description": "Two\nlines",
        "documents": ["PID-1", "N/A"],
        "size": "1E2",
        "set_pressure": "250 psig",
        "mawp": "18.25 bara",
        "blowdown": "7.3 %",
        "opening_time": "31.9 ms",
        "inlet": [{"size": "1 in", "schedule": "40", "length": "6 ft", "fittings": {"elbow-90-lr": "2"}}],
        "outlet": [],
        "scenarios": [
            {"name": "-", "fluid": "steam", "quality": "1", "fire": "true", "required_flow": "3400 kg/h"},
            {"name": "b", "fluid": {"name": "propane", "phase": "gas"}, "temperature": "100 degF"},
        ],
    },
    "exchanger": {
        "tag": "E-1",
        "shell": {"wall": "9.5 mm", "tensile_strength": {"300 degF": "70 ksi", "400 degF": "66.228 ksi"}},
        "relieved_by": [],
    },
}


@pytest.mark.parametrize("kind", NATURAL)
def test_a_record_is_written_as_it_was_typed(kind):
    assert as_typed(parse_record(kind, NATURAL[kind])) == NATURAL[kind]


def test_the_site_is_written_as_it_was_typed():
    typed = {"site": "North works", "atmosphere": "101.325 kPa"}
    assert site_as_typed(parse_record("site", typed)) == typed


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.floats(1e-6, 1e6), st.sampled_from([(name, unit) for name in USUAL_UNITS for unit in USUAL_UNITS[name]]))
def test_any_stored_quantity_reads_back_as_the_same_number(number, spelling):
    dimension, unit = spelling
    if dimension == "pressure level":
        for level in (parse_level(f"{-number!r} {unit}"), parse_level(f"{number!r} psia")):
            assert parse_level(write_level(level)) == level
    else:
        stored = parse_quantity(f"{number!r} {unit}", dimension)
        assert parse_quantity(write_quantity(stored, dimension), dimension) == stored


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(1e-9, 99))
def test_any_percentage_reads_back_as_the_same_share(percent):
    record = parse_record("device", {"tag": "A", "blowdown": f"{percent!r} %"})
    assert parse_record("device", as_typed(record)) == record


@pytest.mark.parametrize("kind", MODELS)
def test_every_key_is_described(kind):
    assert all(key.description.endswith(".") for key in keys_of(kind))
