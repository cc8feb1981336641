"""Which devices protect which equipment. Either record may name the other."""

from collections.abc import Sequence

from rules.judging.groups import Record, plain_name, protected_item


class Protection:
    """The links between the devices and the equipment of some records, by tag."""

    def __init__(self, records: Sequence[Record]) -> None:
        equipment = [record for record in records if record["kind"] == "equipment"]
        self.devices: dict[str, list[str]] = {item["tag"]: [] for item in equipment}
        self.own_item: dict[str, list[str]] = {}
        """The item that a device names, or else the only one that names it. The device's own MAWP is that item's."""
        self.other_items: dict[str, list[str]] = {}
        self.sharing_name: dict[str, str] = {}
        """Devices with the same one share their loads; it is empty for a device that protects nothing known."""
        by_name: dict[str, list[str]] = {}
        naming: dict[str, list[str]] = {}
        for item in equipment:
            by_name.setdefault(protected_item(item), []).append(item["tag"])
            for device in item.get("relieved_by", ()):
                naming.setdefault(device, []).append(item["tag"])
        names = {record["tag"]: protected_item(record) for record in records if record["kind"] == "device"}
        for device, name in names.items():
            self._add(device, name, by_name.get(name, []), naming.get(device, []))
        for device, name in names.items():
            # A device that several items name works with the others on the item that has most devices.
            main = min(naming.get(device, [""]), key=lambda item: (-len(self.devices.get(item, ())), item))
            self.sharing_name[device] = name or plain_name(main)

    def _add(self, device: str, name: str, named: list[str], naming: list[str]) -> None:
        items = list(dict.fromkeys((*named, *naming)))
        own = 1 if named or (not name and len(items) == 1) else 0
        self.own_item[device], self.other_items[device] = items[:own], items[own:]
        for item in items:
            self.devices[item].append(device)

    def linked(self, tag: str) -> list[str]:
        """All the equipment that a device protects, or all the devices of an item."""
        return [*self.own_item.get(tag, ()), *self.other_items.get(tag, ()), *self.devices.get(tag, ())]
