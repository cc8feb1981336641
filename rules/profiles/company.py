"""Finds the profile that a user names: a built-in one, or a company's TOML file."""

import os
from pathlib import Path

from rules.profiles import BUILT_IN, Profile, make_profile


def load_profile(name_or_path: str | os.PathLike[str]) -> Profile:
    """A built-in profile by its name, or a company's from its file. Raises BadInput with every fault in it."""
    name = os.fspath(name_or_path)
    if name in BUILT_IN or (name.strip().casefold() in BUILT_IN and not Path(name).is_file()):
        return make_profile(name.strip().casefold())
    # Only a file needs the parsers of quantities, which are slow to import.
    from rules.profiles.profile_file import read_profile_file

    return read_profile_file(Path(name))
