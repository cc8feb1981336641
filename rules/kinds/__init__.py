"""The kinds of record, one to a module. They stand in registers and workbooks in the order of these imports."""

from rules.kinds import device, line, header, exchanger, equipment  # noqa: F401  # isort: skip
from rules.kinds.kind import KINDS, LISTS, Headings, Kind, Page, Reference

__all__ = ["KINDS", "LISTS", "Headings", "Kind", "Page", "Reference"]
