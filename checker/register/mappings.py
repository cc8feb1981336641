"""The mappings that uploads were imported with, remembered for the next revision of their workbooks."""

import re
from collections.abc import Sequence

from checker.intake.sheets.headings.mapping import mapping_file, sections_of
from checker.intake.sheets.survey import Upload, headings_of, possible_headings
from checker.ledger import bodies
from checker.ledger.entry import Entry
from checker.site import Site

ALIKE = 0.7
"""A workbook that has this share of another's headings is taken for a revision of it."""
_BY_LETTER = re.compile(r"(?i)(^| )(column [a-z]{1,3}|row [0-9]+)$")


def remember_mapping(site: Site, files: Sequence[Upload], mapping: Upload | None) -> None:
    """Logs the mapping, unless it is the one that would be recalled anyway. An empty one takes an earlier's place."""
    if mapping and (headings := headings_of(files, mapping)):
        body = bodies.MappingBody(headings=headings, sections=sections_of(mapping))
        with site.writing():
            latest = _latest(site, set(headings))
            if latest.body != body if latest else body["sections"]:
                site.append(bodies.MAPPING, files[0][0], body)


def recalled_mapping(site: Site, files: Sequence[Upload]) -> Upload | None:
    """The latest one of a workbook with much the same headings. What it says by position holds only for that file."""
    entry = _latest(site, possible_headings(files)) if site.latest(bodies.MAPPING) else None
    if not entry or not (sections := entry.body["sections"]):
        return None
    name = f"remembered from {entry.subject}, {entry.by}, {entry.at[:10]}"
    sections["corrections"] = [each for each in sections.get("corrections") or () if not each.get("row")]
    if headings_of(files, mapping_file(name, sections)) != entry.body["headings"]:
        sections["columns"] = {
            key: meant for key, meant in (sections.get("columns") or {}).items() if not _BY_LETTER.search(key)
        }
        sections["corrections"] = [each for each in sections["corrections"] if not _BY_LETTER.search(each["column"])]
    return mapping_file(name, sections)


def _latest(site: Site, texts: set[str]) -> Entry[bodies.MappingBody] | None:
    for entry in list(site.entries(bodies.MAPPING))[::-1]:
        if len((headings := set(entry.body["headings"]) - {""}) & texts) >= max(ALIKE * len(headings), 1):
            return entry
    return None
