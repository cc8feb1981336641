"""What a whole heading means: its name, and the unit or remark that follows the name."""

import re
from collections.abc import Iterator
from functools import lru_cache

from checker.intake.sheets.headings.bearing import bearing_of
from checker.intake.sheets.headings.mapping import ATTRIBUTE, IGNORE, KEEP, Mapping, folded
from checker.intake.sheets.headings.vocabulary import (
    NOMINAL,
    WORDED,
    Meaning,
    dimension_of,
    is_supplementary,
    look_up,
    nearest_key,
    short_key,
    tables,
)
from checker.intake.sheets.headings.words import in_order
from rules.errors import BadInput
from rules.records.dates import months_in
from rules.records.numbers import FULL_WIDTH
from rules.records.spelling import is_nothing, quoted, tidy
from rules.records.units import is_unit

LONGEST = 120
UNITLESS = ("number", "count", "share", "molar mass", NOMINAL)
"""Those whose numbers can do without a unit."""

_FOOTNOTE = re.compile(r"[(\[]\s*(?:(?:see )?notes? ?[\d, &]*|\d|\*+|-|)\s*[)\]]|\*+$|\bnote \d+$", re.IGNORECASE)
_BOUNDARY = re.compile(r"""[\s,;:_/(\[{%"”-]|(?<=\.)|(?<=[a-z])(?=[A-Z])""")
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}](.*)")
_NOMINAL_UNITS = ("dn", "nps", "nb")
BY_MAPPING = "the mapping says so"
KEPT = "it changes no verdict"
_MEDIUM = re.compile(
    r"(?i)(?:\b(?:of|in|as|on|eq|equiv\w*)\.? )?(?<![a-z])(air|steam|water)(?: eq(?:uiv\w*)?\.?)?(?![a-z])"
)
_REMARK = "what follows the name"


def meaning_of(heading: str, table: str, mapping: Mapping) -> Meaning | None:
    """What the heading means in this table, by the mapping or else by the trade; None if it is not known."""
    if (
        heading
        and (meant := mapping.for_heading(heading))
        and (found := mapped(meant, _without_footnotes(heading), table))
    ):
        return found
    if heading.startswith(ATTRIBUTE):
        return Meaning(reason=KEPT)
    heading = _without_footnotes(heading)
    for name, rest in _splits(heading) if mapping.columns else ():
        found = mapped(meant, heading, table) if (meant := mapping.for_heading(name)) else None
        if found and (not rest or (found.key and unit_in(rest, dimension_of(found.key, table)))):
            return found
    found = _by_trade(heading, table)
    if not (found and found.key) and (medium := _MEDIUM.search(heading)):
        other = _by_trade(_without_medium(heading), table)
        if other and other.key and dimension_of(other.key, table) == "flow":
            return other._replace(medium=medium[1].lower())
    return found


def mapped(meant: str, heading: str, table: str) -> Meaning | None:
    """The meaning that a mapping gives a heading. The heading's unit holds, unless the mapping has one."""
    if folded(meant) == IGNORE:
        return Meaning(reason=BY_MAPPING)
    if folded(meant) == KEEP:
        return Meaning(reason=KEPT)
    found = _by_trade(meant, table)
    if not found or not found.key:
        return None
    dimension = dimension_of(found.key, table)
    medium = _MEDIUM.search(heading) if dimension == "flow" else None
    units = (
        unit_in(rest, dimension) for _, rest in reversed(list(_splits(_without_medium(heading) if medium else heading)))
    )
    return Meaning(found.key, found.unit or next(filter(None, units), ""), medium=medium[1].lower() if medium else "")


def check_mapping(mapping: Mapping) -> None:
    """Refuses a mapping that reads a column as something that no table has."""
    for meant in mapping.columns.values():
        if not any(mapped(meant, "", table) for table in tables()):
            key = nearest_key(meant.partition("(")[0], "device", cutoff=0.6)
            hint = f"; did you mean {short_key(key)}?" if key else ""
            raise BadInput(
                f"the mapping file {mapping.name} has {quoted(meant)}, which is no key with a known unit{hint}"
            )


def meanings(heading: str, mapping: Mapping) -> list[Meaning]:
    """The heading's meaning in each table that knows all of its words."""
    found = (meaning_of(heading, table, mapping) for table in tables()) if heading else ()
    return [meaning for meaning in found if meaning and not meaning.reason.startswith(_REMARK)]


def unit_in(text: str, dimension: str) -> str:
    """The unit of this dimension that the text spells, once out of its brackets; empty if it is none."""
    bare = text.strip(" ,;:_/-").removesuffix(".")
    if bare[:1] in "([{" and bare[-1:] in ")]}":
        bare = bare[1:-1].strip()
    if dimension in WORDED or not bare:
        return ""
    if re.fullmatch(r"(?i)(in )?(%|percent|pct)( ?(of )?(set( press(ure|\.)?| ?point)?|sp))?", bare):
        bare = "%"
    if dimension == "interval":
        return next((unit for unit in (bare, re.sub("(?i)^in ", "", bare)) if months_in(unit)), "")
    if dimension == NOMINAL:
        return bare if re.fullmatch(r'(?i)in|inch|inches|["”]|mm|dn|nps|nb', bare) else ""
    spellings = dict.fromkeys((re.sub("(?i)^in ", "", bare), bare, bare.replace("_", "/", 1).replace("_", "")))
    return next((spelling for spelling in spellings if is_unit(spelling, dimension)), "")


@lru_cache(maxsize=1024)
def _without_footnotes(heading: str) -> str:
    plain = tidy(_FOOTNOTE.sub(" ", tidy(heading)[: LONGEST + 1].translate(FULL_WIDTH)))
    return f"{plain[1:]} %".strip() if plain.startswith("%") else plain


def _without_medium(heading: str) -> str:
    return _without_footnotes(re.sub(r"(?<=[(\[])[ ,]+|[ ,]+(?=[)\]])", "", _MEDIUM.sub(" ", heading)))


def _splits(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to part the heading into a name and the rest, the longest name first."""
    if len(heading) <= LONGEST:
        yield heading, ""
        for boundary in reversed(list(_BOUNDARY.finditer(heading))):
            if 0 < boundary.start() < len(heading):
                yield heading[: boundary.start()], heading[boundary.start() :].strip()


@lru_cache(maxsize=16384)
def _by_trade(heading: str, table: str) -> Meaning | None:
    remarked = None
    for name, rest in _splits(heading):
        if found := look_up(name, table):
            if with_unit := _with_rest(found, name, rest, table):
                return with_unit
            if rest[:1] in "([{," and not remarked:
                remarked = _with_remark(found, rest, table)
    return remarked


def _with_rest(found: Meaning, name: str, rest: str, table: str) -> Meaning | None:
    """The meaning, if all that follows the name is a unit or another name for the same key."""
    if (aside := _BRACKETED.fullmatch(rest)) and (again := look_up(aside[1], table)) and again.key == found.key:
        rest = aside[2].strip()
    if not found.key:
        fits = not rest or not found.doubts or any(unit_in(rest, dimension_of(key, table)) for key in found.doubts)
        return found if fits else None
    dimension = dimension_of(found.key, table)
    if not rest or is_nothing(rest) or re.fullmatch(r"(?i)\W*(dimensionless|no units?|none)\W*", rest):
        in_name = (word.upper() for word in in_order(name) if word in _NOMINAL_UNITS and dimension == NOMINAL)
        return found._replace(unit=next(in_name, ""))
    if unit := unit_in(rest, dimension):
        return found._replace(unit=unit)
    if found.key == "orifice" and (unit := unit_in(rest, "area")):
        return Meaning("orifice_area", unit)
    return None


def _with_remark(found: Meaning, rest: str, table: str) -> Meaning:
    """`Fire (Y/N)` is still `fire`, but `Temperature (design)` need not be the temperature that a rule wants."""
    if not found.key:
        return found._replace(reason=f"{_REMARK} is not known")
    if dimension_of(found.key, table) in (*WORDED, NOMINAL):
        return found._replace(loose=True, reason=_REMARK)
    # `Rated capacity (N2)` and `K (derated)` are something else than their names, which must not be offered for them.
    if is_supplementary(found.key) or found.key.endswith("rated_flow") or bearing_of(rest, table):
        return Meaning(reason=f"{_REMARK} is not a unit for it")
    return Meaning(doubts=(found.key,), reason=f"{_REMARK}, {quoted(rest.lstrip(', '))}, is not a unit for it")
