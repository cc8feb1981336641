"""The trees of headers in a group of records, and their sheets in each event and single relief."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from rules.engine.entered import UNKNOWN
from rules.engine.sheet import Sheet
from rules.judging.events import Event, Events
from rules.judging.groups import Record

SINGLE_RELIEF = "single relief"


def is_spare(record: Mapping[str, Any]) -> bool:
    """Whether a device stands by."""
    return bool(record.get("role") == "spare")


class Network:
    """How the records are piped together, by tag."""

    def __init__(self, records: Sequence[Record]) -> None:
        headers = {record["tag"] for record in records if record["kind"] == "header"}
        self.onward = {r["tag"]: r["discharges_to"] for r in records if r.get("discharges_to") in headers}
        self.feeders: dict[str, list[str]] = {}
        self.in_service: dict[str, list[str]] = {}
        """For each header, the first two devices upstream that are no spares. With fewer, it is a tailpipe."""
        self.unstudied: dict[str, str] = {}
        """For each header, a device in service upstream that has no scenario."""
        self._tips = {r["tag"] for r in records if {"pressure_drop", "at_flow"} & {*r, *r.get(UNKNOWN, ())}}
        self._terminals: dict[str, str] = {}
        for record in records:
            if (tag := record["tag"]) in self.onward:
                self.feeders.setdefault(self.onward[tag], []).append(tag)
                if record["kind"] == "device" and not is_spare(record):
                    self._add_device(tag, bool(record.get("scenarios")))

    def _add_device(self, device: str, is_studied: bool) -> None:
        for header in self.downstream(device):
            if len(upstream := self.in_service.setdefault(header, [])) == 2:
                break
            upstream.append(device)
        for header in () if is_studied else self.downstream(device):
            if self.unstudied.setdefault(header, device) != device:
                break

    def downstream(self, tag: str) -> Iterator[str]:
        """The headers that a device or a header discharges through, in order."""
        while tag := self.onward.get(tag, ""):
            yield tag

    def disk_tailpipes(self, device: Mapping[str, Any]) -> list[str]:
        """The headers that set a rupture disk's flow as its own pipes do: those that only it feeds, up to any tip."""
        headers = self.downstream(device["tag"]) if device.get("type") == "rupture-disk" else ()
        return list(takewhile(lambda tag: len(self.in_service.get(tag, ())) < 2 and tag not in self._tips, headers))

    def terminal(self, header: str) -> str:
        """The last header of a header's tree."""
        passed = []
        while header not in self._terminals and header in self.onward:
            passed.append(header)
            header = self.onward[header]
        terminal = self._terminals.get(header, header)
        self._terminals.update(dict.fromkeys(passed, terminal))
        return terminal


class HeaderSheets:
    """Lays out the headers' sheets. `plain` holds the sheet without a scenario of every record in the network."""

    def __init__(self, network: Network, plain: Mapping[str, Sheet], events: Events) -> None:
        self._network, self._plain, self._events = network, plain, events
        self._feeders = {header: [plain[tag] for tag in tags] for header, tags in network.feeders.items()}

    def loaded_by(self, reliefs: Iterable[Sheet]) -> Iterator[Sheet]:
        """A sheet for each header in each event and single relief that loads it, linked to the reliefs."""
        together: dict[tuple[str, ...], list[tuple[Sheet, Event | None]]] = {}
        for relief in reliefs:
            if relief.tag in self._network.onward:
                occasion, event = self._occasion(relief)
                together.setdefault(occasion, []).append((relief, event))
        for members in together.values():
            label = _label([event for relief, event in members if event and not is_spare(relief.record)])
            headers: dict[str, Sheet] = {}
            for relief, _ in members:
                if not is_spare(relief.record):
                    self._join(relief, label, headers)
            yield from headers.values()
            for relief, _ in members:
                if is_spare(relief.record):
                    yield from self._stand_in(relief, label, headers)

    def _occasion(self, relief: Sheet) -> tuple[tuple[str, ...], Event | None]:
        """Reliefs with the same occasion happen together. Devices that share one load always do."""
        sharers = sorted((relief, *_sharers(relief)), key=lambda sheet: sheet.tag)
        if events := [event for sheet in sharers if (event := self._events.of(sheet.tag, sheet.scenario))]:
            own = self._events.of(relief.tag, relief.scenario)
            event = own if own and own.is_named else max(events, key=lambda event: event.is_named)
            return ("event", event.key), event
        return ("alone", sharers[0].tag, sharers[0].label), None

    def _header(self, tag: str, label: str) -> Sheet:
        plain, network = self._plain[tag], self._network
        sheet = Sheet(plain.desk, "header", plain.record, label, pipe=plain.record)
        sheet.links.update(feeders=self._feeders[tag], terminal=[self._plain[network.terminal(tag)]])
        if label == SINGLE_RELIEF and tag in network.unstudied:
            sheet.links["unstudied"] = [self._plain[network.unstudied[tag]]]
        return sheet

    def _join(self, relief: Sheet, label: str, headers: dict[str, Sheet]) -> None:
        upstream = relief
        for tag in self._network.downstream(relief.tag):
            is_new = tag not in headers
            if is_new:
                headers[tag] = self._header(tag, label)
            _link(upstream, headers[tag], relief if len(self._network.in_service[tag]) == 1 else None)
            if not is_new:
                break
            upstream = headers[tag]
        self._end_run(relief, headers)

    def _end_run(self, relief: Sheet, headers: Mapping[str, Sheet]) -> None:
        if tailpipes := self._network.disk_tailpipes(relief.record):
            relief.links["last_tailpipe"] = [headers[tailpipes[-1]]]

    def _stand_in(self, spare: Sheet, label: str, headers: Mapping[str, Sheet]) -> Iterator[Sheet]:
        """Gives a spare headers of its own, in which its load replaces that of the devices which share it.

        Only those that nothing else feeds are judged, so a spare adds no load to any other.
        """
        network, replaced = self._network, _sharers(spare)
        changed = {tag for sheet in (spare, *replaced) for tag in network.downstream(sheet.tag)}
        own = {tag: self._header(tag, label) for tag in sorted(changed)}
        for tag in own.keys() & headers.keys():
            links = headers[tag].links
            own[tag].links["valves"] = [valve for valve in links.get("valves", ()) if valve not in replaced]
            own[tag].links["branches"] = [branch for branch in links.get("branches", ()) if branch.tag not in own]
        self._relink(own, replaced, set(network.downstream(spare.tag)))
        upstream, is_alone = spare, True
        for tag in network.downstream(spare.tag):
            links = own[tag].links
            is_alone &= len(network.in_service.get(tag, ())) < 2 and not (links.get("valves") or links.get("branches"))
            _link(upstream, own[tag], spare if is_alone else None)
            upstream = own[tag]
        self._end_run(spare, own)
        yield from (own[tag] for tag in network.downstream(spare.tag) if tag not in network.in_service)

    def _relink(self, own: Mapping[str, Sheet], replaced: Sequence[Sheet], path: set[str]) -> None:
        """Joins what still flows in the replaced devices' headers to the spare's path."""
        for relief in replaced:
            for tag in self._network.downstream(relief.tag):
                if tag in path or tag not in self._network.onward:
                    break
                header = own[tag]
                if "header" not in header.links and (header.links.get("valves") or header.links.get("branches")):
                    _link(header, own[self._network.onward[tag]], None)


def _sharers(relief: Sheet) -> Sequence[Sheet]:
    return relief.links["sharing"] if "sharing" in relief.links and relief["mawps_differ"] is not True else ()


def _label(events: list[Event]) -> str:
    if named := [event.label for event in events if event.is_named]:
        return min(named)
    return events[0].label if len(events) > 1 else SINGLE_RELIEF


def _link(upstream: Sheet, header: Sheet, only_relief: Sheet | None) -> None:
    for sheet in (upstream, *upstream.links.get("exit", ())):
        sheet.links["header"] = [header]
        if only_relief:
            sheet.links["tailpipe"] = [header]
    header.links.setdefault("branches" if upstream.subject == "header" else "valves", []).append(upstream)
    if only_relief:
        header.links["only_device"] = [only_relief]
