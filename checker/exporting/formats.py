"""The register as a workbook, YAML or JSON. Importing any of them again changes nothing."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

import yaml

from checker.exporting.layout import register_tables
from checker.intake.candidate import AWAITED
from reports.workbook import workbook
from rules.engine.entered import ATMOSPHERE, PROCESS
from rules.errors import BadInput
from rules.judging import Record
from rules.kinds import LISTS
from rules.records import as_typed, site_as_typed

FORMATS = ("xlsx", "yaml", "yml", "json")


def register_as(form: str, records: Iterable[Record], settings: Mapping[str, Any]) -> bytes:
    """Stored records and the site's settings as the content of a file in one of the `FORMATS`."""
    if form not in FORMATS:
        raise BadInput("End the file's name in .xlsx, .yaml or .json.")
    register, lists = site_as_typed(settings), {kind: name for name, kind in LISTS.items()}
    ordered = sorted(records, key=lambda record: list(lists).index(record["kind"]))
    tags = {record["tag"] for record in ordered}
    for record in ordered:
        typed = as_typed(record)
        if (
            form != "xlsx"
            and record.get("discharges_to", ATMOSPHERE) not in {ATMOSPHERE, PROCESS}
            and record["discharges_to"] not in tags
        ):
            typed["discharges_to"] += AWAITED
        register.setdefault(lists[record["kind"]], []).append(typed)
    if form == "xlsx":
        return workbook("Relief register", register_tables(register))
    if form == "json":
        return (json.dumps(register, indent=2, ensure_ascii=False) + "\n").encode()
    return yaml.dump(register, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120).encode()


class _Dumper(yaml.SafeDumper):
    """Writes plain numbers without quotation marks, digit for digit, and nothing as an alias."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        number = re.fullmatch(r"(0|[1-9][0-9]*)(\.[0-9]+)?", text)
        kind = "str" if not number else "float" if number[2] else "int"
        return self.represent_scalar(f"tag:yaml.org,2002:{kind}", text)


_Dumper.add_representer(str, _Dumper.represent_text)
