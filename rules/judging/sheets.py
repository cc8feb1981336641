"""Lays out the sheets of a group of records, and the links between them, as `rules.kinds` declares them."""

import re
from collections.abc import Iterator, Sequence

from rules.engine.sheet import NOTHING, Desk, Sheet
from rules.engine.subjects import SUBJECTS
from rules.judging.events import Events
from rules.judging.groups import Record, plain_name, references
from rules.judging.last_test import last_test
from rules.judging.networks import HeaderSheets, Network
from rules.judging.protection import Protection
from rules.kinds import KINDS

TUBE_RUPTURE = "tube rupture"
UNNAMED = re.compile(r"scenario \d+")
"""What a scenario without a name is called. Two of them need not be the same case, so they share no load."""
LAID_OUT_APART = ("device", "header", "exchanger")
"""Their sheets depend on other records. Any other kind's follow from its declaration."""


class Layout:
    """The sheets of one group. `judged` holds them by tag; a header's come from `loaded_headers`."""

    def __init__(self, desk: Desk, records: Sequence[Record]) -> None:
        self.desk = desk
        self.records = {record["tag"]: record for record in records}
        self.judged: dict[str, list[Sheet]] = {tag: [] for tag in self.records}
        self._plain: dict[str, Sheet] = {}
        self._network = Network(records)
        self._items: dict[str, list[Record]] = {}
        self._reliefs: list[Sheet] = []
        self._protection = Protection(records)
        for record in records:
            if record["kind"] not in LAID_OUT_APART:
                self.judged[record["tag"]] = list(self._declared(record))
        for record in records:
            self._follow_references(record)
            if item := self._protection.sharing_name.get(record["tag"]):
                self._items.setdefault(item, []).append(record)
        for record in records:
            if record["kind"] == "device":
                self._device(record)
        for record in records:
            if record["kind"] == "exchanger":
                self._exchanger(record)
        self._share_loads()
        for item, devices in self._protection.devices.items():
            sheets = [self.judged[device][0] for device in devices]
            reliefs = [relief for sheet in sheets for relief in sheet.links.get("reliefs", ())]
            self.judged[item][0].links.update(devices=sheets, reliefs=reliefs)

    def plain(self, tag: str) -> Sheet:
        """A record's sheet without a scenario."""
        if tag not in self._plain:
            self._plain[tag] = Sheet(self.desk, "plain", self.records[tag], pipe=self.records[tag])
            self._link_items(self._plain[tag])
        return self._plain[tag]

    def loaded_headers(self) -> Iterator[Sheet]:
        """A sheet for each header in each event and single relief that loads it, linked to the reliefs."""
        network = self._network
        plain = {tag: self.plain(tag) for tag in (*network.onward, *network.feeders)}
        events = Events(list(self.records.values()), self._protection)
        return HeaderSheets(network, plain, events).loaded_by(self._reliefs)

    def _declared(self, record: Record) -> Iterator[Sheet]:
        """A sheet for each subject of the record's kind, or one for each scenario where the subject has those."""
        for subject in KINDS[record["kind"]].subjects:
            pipe = record if subject.pipe == "" else NOTHING
            if subject.scenario is None:
                yield Sheet(self.desk, subject.name, record, pipe=pipe)
                continue
            name = subject.scenario.partition(".")[0]
            for position, scenario in enumerate(record.get(name, ()), 1):
                label = scenario.get("name", f"scenario {position}")
                yield Sheet(self.desk, subject.name, record, label, scenario, pipe, (f"{name}.{position}.", ""))

    def _follow_references(self, record: Record) -> None:
        for sheet in self.judged[record["tag"]]:
            for path, tag, _ in references(record):
                if (link := path.partition(".")[0]) in SUBJECTS[sheet.subject].links:
                    sheet.links.setdefault(link, []).append(self.plain(tag))

    def _link_items(self, sheet: Sheet) -> None:
        for link, items in (("own_item", self._protection.own_item), ("other_items", self._protection.other_items)):
            for item in items.get(sheet.tag, ()):
                for name in (link, "items"):
                    sheet.links.setdefault(name, []).append(self.judged[item][0])

    def _device_sheet(self, subject: str, record: Record, label: str = "", position: int = 0) -> Sheet:
        if position:
            scenario, paths = record["scenarios"][position - 1], (f"scenarios.{position}.", "")
            sheet = Sheet(self.desk, subject, record, label, scenario, NOTHING, paths)
        else:
            sheet = Sheet(self.desk, subject, record, label)
        if header := self._network.onward.get(record["tag"]):
            sheet.links["terminal"] = [self.plain(self._network.terminal(header))]
        self._link_items(sheet)
        self.judged[record["tag"]].append(sheet)
        return sheet

    def _add_pipes(self, main: Sheet, side: str) -> list[Sheet]:
        pipes: list[Sheet] = []
        for position, pipe in enumerate(main.record.get(side, ()), 1):
            where, paths = pipe.get("name") or f"{side} {position}", (main.paths[0], f"{side}.{position}.")
            sheet = Sheet(self.desk, side, main.record, main.label, main.scenario, pipe, paths, where, main)
            if pipes:
                pipes[-1].links["next"], sheet.links["previous"] = [sheet], [pipes[-1]]
            pipes.append(sheet)
        if pipes:
            main.links[side] = pipes
            if side == "outlet":
                main.links["exit"] = pipes[-1:]
        return pipes

    def _add_walls(self, relief: Sheet) -> None:
        for item in relief.links.get("items", ()):
            paths = (relief.paths[0], f"{item.tag}: ")
            wall = Sheet(
                self.desk, "wall", relief.record, relief.label, relief.scenario, item.record, paths, item.tag, relief
            )
            relief.links.setdefault("walls", []).append(wall)

    def _device(self, record: Record) -> None:
        device = self._device_sheet("device", record)
        on_item = self._items.get(self._protection.sharing_name[record["tag"]], ())
        if siblings := [self.plain(other["tag"]) for other in on_item if other is not record]:
            device.links["siblings"] = siblings
        line = record.get("mounted_on", "")
        if flows := self.judged.get(line):
            device.links["line"] = flows
        for side in ("inlet", "outlet") if "size" in record else ():
            self._add_pipes(device, side)
        if position := last_test(record, self.desk.atmosphere):
            test = Sheet(self.desk, "test", record, "", record["tests"][position - 1], paths=(f"tests.{position}.", ""))
            device.links["last_test"] = [test]
            self.judged[record["tag"]].append(test)
        for position, scenario in enumerate(record.get("scenarios", ()), 1):
            relief = self._device_sheet("relief", record, scenario["name"], position)
            self._reliefs.append(relief)
            device.links.setdefault("reliefs", []).append(relief)
            self._add_pipes(relief, "inlet")
            self.judged[record["tag"]] += self._add_pipes(relief, "outlet")
            self._add_walls(relief)
            if siblings:
                relief.links["siblings"] = siblings
            if tailpipes := self._network.disk_tailpipes(record):
                relief.links["tailpipes"] = list(map(self.plain, tailpipes))
            if len(record["scenarios"]) > 1:
                relief.links["reliefs"] = device.links["reliefs"]
            if line in self.records:
                paths = (relief.paths[0], f"{line}: ")
                run = Sheet(self.desk, "inlet", record, relief.label, scenario, self.records[line], paths, line, relief)
                relief.links["path"] = [run, *relief.links.get("inlet", ())]
        for flowing in self.judged.get(line, ()):
            branch = self._device_sheet("branch", record, flowing.label)
            branch.links["line"] = [flowing]
            self._add_pipes(branch, "inlet")

    def _exchanger(self, record: Record) -> None:
        exchanger = Sheet(self.desk, "exchanger", record, TUBE_RUPTURE)
        self.judged[record["tag"]].append(exchanger)
        for tag in record.get("relieved_by", ()):
            device = self._device_sheet("rupture", self.records[tag], TUBE_RUPTURE)
            device.links["exchanger"] = [exchanger]
            for relief in self.judged[tag][0].links.get("reliefs", ()):
                relief.links.setdefault("exchangers", []).append(exchanger)
            exchanger.links.setdefault("devices", []).append(device)
            self._add_pipes(device, "inlet")
            self._add_pipes(device, "outlet")
            if tag in self._network.onward:
                device.links["headers"] = list(map(self.plain, self._network.downstream(tag)))

    def _share_loads(self) -> None:
        shared: dict[tuple[str, str], list[Sheet]] = {}
        for relief in self._reliefs:
            if "siblings" in relief.links and not UNNAMED.fullmatch(relief.label):
                shared.setdefault(self._shared_name(relief), []).append(relief)
        for reliefs in shared.values():
            for relief in reliefs if len(reliefs) > 1 else ():
                relief.links["sharing"] = [other for other in reliefs if other is not relief]
                line = relief.record.get("mounted_on")
                alongside = [other for other in relief.links["sharing"] if other.record.get("mounted_on") == line]
                if alongside and "path" in relief.links:
                    relief.links["alongside"] = relief.links["path"][0].links["alongside"] = alongside

    def _shared_name(self, relief: Sheet) -> tuple[str, str]:
        return self._protection.sharing_name[relief.tag], plain_name(relief.label)
