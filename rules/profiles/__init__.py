"""A profile holds a site's limits and assumptions."""

from collections.abc import Mapping
from typing import Any, TypedDict

from rules.catalogue import definitions

BUILT_IN: dict[str, dict[str, Any]] = {
    "standard": {},
    "norsok": {"momentum_limit_gas": 200_000.0, "momentum_limit_two_phase": 200_000.0},
}
"""How each built-in profile departs from the values that the rules declare."""


class Profile(TypedDict):
    """A name, and a value in SI for every limit and assumption. Plain JSON."""

    name: str
    values: dict[str, Any]


def make_profile(name: str = "standard", changes: Mapping[str, Any] | None = None, base: str | None = None) -> Profile:
    """A built-in profile, or one named `name` that applies `changes` to the built-in `base`."""
    standard = {key: setting["standard"] for key, setting in definitions()["settings"].items()}
    departures = BUILT_IN[base] if base else BUILT_IN.get(name, {})
    return {"name": name, "values": standard | departures | dict(changes or {})}
