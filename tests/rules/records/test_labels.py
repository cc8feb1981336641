"""Keys in the words that users read."""

import pytest

from rules.records.keys import keys_of
from rules.records.labels import label_of
from rules.records.models import MODELS

VALVE = {
    "kind": "device",
    "outlet": [{}, {"name": "tailpipe"}],
    "scenarios": [{"name": "Blocked outlet", "fluid": {"phase": "liquid"}}, {"name": "scenario 2"}],
}


@pytest.mark.parametrize(
    ("path", "record", "phrase"),
    [
        ("inlet.1.length", None, "length of inlet pipe 1"),
        ("inlet.*.length", None, "length of the inlet pipe"),
        ("inlet", None, "inlet piping"),
        ("outlet.2.schedule", VALVE, 'schedule of outlet pipe "tailpipe"'),
        ("scenarios.1.fluid.sound_speed", VALVE, 'liquid\'s speed of sound for "Blocked outlet"'),
        ("scenarios.2.fluid", VALVE, "fluid for scenario 2"),
        ("shell.fluid.density", None, "fluid's density on the shell side"),
        ("spring.coils", None, "number of coils of the spring"),
        ("H-1: loss_k", VALVE, "loss coefficient K of H-1"),
        ("no_such.key", VALVE, "no such key"),
    ],
)
def test_a_path_reads_as_a_phrase(path, record, phrase):
    assert label_of(path, record) == phrase


@pytest.mark.parametrize("kind", MODELS)
def test_no_two_keys_of_a_kind_read_alike(kind):
    phrases = [label_of(key.path, kind=kind) for key in keys_of(kind)]
    assert len(set(phrases)) == len(phrases)
    assert [phrase for phrase in phrases if "_" in phrase or "." in phrase] == []
