"""Judges groups of records, and writes down what each verdict read."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import orjson

from rules.catalogue import definitions
from rules.engine.compiler import Programs
from rules.engine.sheet import Desk, Sheet, TooDeep, settle
from rules.engine.verdict import LoggedSheet, Result, is_worse
from rules.judging.asking import ask_by_label
from rules.judging.groups import Record, groups
from rules.judging.sheets import Layout
from rules.judging.skipped import withhold_passes
from rules.judging.unmapped import withhold_doubted
from rules.profiles import Profile, make_profile

Judged = tuple[list[Any], Sheet]
"""A verdict's row, and the sheet that it was made on."""
Worst = dict[tuple[str, ...], Judged]
"""One record's verdicts, by scenario, place and rule."""


@functools.lru_cache(maxsize=8)
def _programs(settings: bytes) -> Programs:
    return Programs(definitions(), orjson.loads(settings))


def programs_for(profile: Profile) -> Programs:
    """The installed rules under a profile, compiled once for all who ask."""
    return _programs(orjson.dumps(profile["values"]))


class Judge:
    """Applies the installed rules under one profile.

    `site` may hold `atmosphere`, in Pa, the `day` that tests are due against, as `2021-04-03`, and `skipped`
    (see `rules.judging.skipped`). `answers`, from `rules.judging.recall`, are for trying changes: a run, and
    whatever is verified, is worked out afresh.
    """

    def __init__(
        self,
        profile: Profile | None = None,
        site: Mapping[str, Any] | None = None,
        *,
        answers: Mapping[bytes, Any] | None = None,
    ) -> None:
        self.profile = profile or make_profile()
        self.site = site or {}
        self._answers = answers
        self.definitions = definitions()
        self._programs = programs_for(self.profile)

    def __reduce__(self) -> tuple[Any, ...]:
        """Compiled rules cannot be pickled, so another process compiles its own."""
        return functools.partial(Judge, answers=self._answers), (self.profile, self.site)

    def judge(self, records: Iterable[Record]) -> list[Result]:
        """A result for each of the records, in which `link_faults` must find nothing."""
        return [result for group in groups(records) for result in self.judge_group(group)]

    def judge_group(self, records: Sequence[Record]) -> list[Result]:
        """The results of one of the `groups`, in its order. They depend on no record outside it."""
        return withhold_passes(records, self.site, lambda group: withhold_doubted(group, self._judge_as_given))

    def may_withhold(self, records: Sequence[Record]) -> bool:
        """Whether a skipped row, a left-over column or an unknown link puts passes of these whole groups in doubt."""
        judgements = 0

        def count(_: Sequence[Record]) -> list[Result]:
            nonlocal judgements
            judgements += 1
            return []

        withhold_passes(records, self.site, lambda group: withhold_doubted(group, count))
        return judgements > 1

    def lay_out(self, records: Sequence[Record]) -> Layout:
        """Empty sheets for some whole groups."""
        return Layout(Desk(self.site, self._programs, self._answers), records)

    def _judge_as_given(self, records: Sequence[Record]) -> list[Result]:
        layout = self.lay_out(records)
        worst: dict[str, Worst] = {record["tag"]: {} for record in records}
        for header in layout.loaded_headers():
            self.decide(header, worst[header.tag])
        for tag, sheets in layout.judged.items():
            for sheet in sheets:
                self.decide(sheet, worst[tag])
        results = [result_of(record, layout.judged[record["tag"]], worst[record["tag"]].values()) for record in records]
        for result in results:
            if turns := layout.desk.turns.get(result["tag"]):
                result["turns"] = sorted(turns)
        layout.desk.clear()
        ask_by_label(results, layout.records)
        return results

    def decide(self, sheet: Sheet, worst: Worst) -> None:
        """Of verdicts with one key, such as the single reliefs through a header, only the worst is kept."""
        for decider in self._programs[sheet.subject].deciders:
            try:
                row = decider(sheet)
            except TooDeep:
                row = settle(decider, sheet)
            if row is not None:
                key = row[0], row[1], row[2]
                if key not in worst or is_worse(row, worst[key][0]):
                    worst[key] = row, sheet


def result_of(record: Record, own: list[Sheet], judged: Iterable[Judged]) -> Result:
    """A record's verdicts, with its own sheets and those that the verdicts were made on."""
    sheets: list[Sheet] = []

    def keep(main: Sheet) -> None:
        if main.place < 0:
            inlet = main.links.get("path") or main.links.get("inlet", [])
            walls = [wall for wall in main.links.get("walls", ()) if wall.facts]
            for sheet in (main, *inlet, *main.links.get("outlet", ()), *walls):
                sheet.place = len(sheets)
                sheets.append(sheet)

    for sheet in own:
        keep(sheet.main)
    rows = []
    for row, sheet in judged:
        keep(sheet.main)
        row[-1] = sheet.place
        rows.append(row)
    return {"tag": record["tag"], "kind": record["kind"], "sheets": list(map(_logged, sheets)), "verdicts": rows}


def _logged(sheet: Sheet) -> LoggedSheet:
    facts, tag = sheet.facts, sheet.tag
    for name in sheet.unknowns:
        facts[name] = facts[name].logged(tag)
    links: dict[str, list[int | str]] = {}
    for link, others in sheet.links.items():
        links[link] = places = []
        for other in others:
            places.append(other.place if other.tag == tag and other.place >= 0 else other.tag)
    return {
        "subject": sheet.subject,
        "scenario": sheet.label,
        "where": sheet.where,
        "main": sheet.main.place,
        "paths": list(sheet.paths),
        "facts": facts,
        "origins": sheet.origins,
        "links": links,
    }
