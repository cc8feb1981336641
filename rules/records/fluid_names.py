"""Which substance a fluid's name means. A plant's own codes, such as AR or PG, are also the library's for others."""

import functools
import re

from rules.errors import OutOfRange
from rules.physics.substances import library_name, spelling

_LONGEST_CODE = 3
_FORMULAS = re.compile("CO|COS|Ar|He|Xe|HCl|HCL|(?i:air|r-?[0-9]+|[hno]2|cl2|[dhn]2o|h2s|[cs]o2|ch4|nh3|sf6)")
"""Without a digit, only the letter case tells a formula from a code."""


def is_code(name: str) -> bool:
    """Whether a name is so short that it may mean anything, and is no chemical formula."""
    return len(spelling(name)) <= _LONGEST_CODE and not _FORMULAS.fullmatch(name)


@functools.lru_cache(maxsize=4096)
def substance_named(name: str) -> str:
    """The substance in the property library that a name is found as, in plain words; empty if there is none."""
    try:
        listed = library_name(name)
    except OutOfRange:
        return ""
    return listed if listed.isupper() else re.sub("(?<=[a-z])(?=[A-Z])", " ", listed).lower()


def names_a_substance(name: str) -> bool:
    """Whether the name can stand in for a fluid's properties."""
    return not is_code(name) and bool(substance_named(name))
