"""Judging a register that is written in a test."""

import copy
import functools

import orjson
import yaml

from checker.intake import read_bytes
from rules.engine.trace import Trace
from rules.engine.verdict import verdicts_of
from rules.judging import Judge, link_faults
from rules.profiles import make_profile

DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


class Judged:
    """A register's results, as they come back from the ledger."""

    def __init__(self, records, judge):
        assert link_faults({record["tag"]: record for record in records}) == []
        self.records, self.judge = records, judge
        self.results = {result["tag"]: result for result in orjson.loads(orjson.dumps(judge.judge(records)))}
        self.verdicts = [verdict for result in self.results.values() for verdict in verdicts_of(result)]
        assert not [verdict for verdict in self.verdicts if "could not be calculated" in verdict.reason]

    def all(self, rule=None, tag=None, scenario=None, where=None):
        wanted = {"rule": rule, "tag": tag, "scenario": scenario, "where": where}
        return [v for v in self.verdicts if all(want in (None, getattr(v, key)) for key, want in wanted.items())]

    def __call__(self, rule, tag=None, scenario=None, where=None):
        """The one verdict that matches."""
        (verdict,) = self.all(rule, tag, scenario, where)
        return verdict

    def trace(self, tag):
        return Trace(self.judge.definitions, self.judge.profile["values"], self.results[tag])

    def inputs(self, verdict):
        return self.trace(verdict.tag).inputs(verdict)

    def facts(self, name, tag=None):
        """Every logged value of a fact, in the order of the sheets."""
        results = [self.results[tag]] if tag else self.results.values()
        return [sheet["facts"][name] for result in results for sheet in result["sheets"] if name in sheet["facts"]]

    def fact(self, name, tag=None):
        (value,) = self.facts(name, tag)
        return value


@functools.cache
def _judge(profile, settings, atmosphere, day):
    return Judge(make_profile(profile, dict(settings)), {"atmosphere": atmosphere} | ({"day": day} if day else {}))


def judge(register, profile="standard", day="2025-01-15", **settings):
    """Judges YAML text, or the same as a dict, under a built-in profile with these settings changed."""
    text = register if isinstance(register, str) else yaml.dump(register, Dumper=DUMPER)
    intake = read_bytes([("register.yaml", text.encode())])
    return Judged(intake.records, _judge(profile, tuple(settings.items()), intake.site.get("atmosphere"), day))


def changed(record, **changes):
    """A copy with keys replaced, or removed by None. `inlet__0__length` reaches into lists and parts."""
    record = copy.deepcopy(record)
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdecimal() else step for step in path.split("__"))
        holder = functools.reduce(lambda part, step: part[step], steps, record)
        if value is None:
            del holder[last]
        else:
            holder[last] = value
    return record
