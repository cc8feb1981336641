"""Writing a file so that it appears whole or not at all."""

import logging
import os
import re
import secrets
import sys
from contextlib import suppress
from pathlib import Path

from rules.errors import BadInput

WINDOWS_OWNERS = ("*S-1-3-4", "*S-1-5-18", "*S-1-5-32-544")
"""The file's owner, the system and the administrators, by ids that are the same in every language."""


def harmless_name(name: str) -> str:
    """A file name from a user's text, which leads to no other folder and means no device on Windows."""
    safe = re.sub(r"[^\w.-]+", "_", name)[-120:].strip(".") or "file"
    return f"_{safe}" if re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?", safe) else safe


def write_whole(path: str | os.PathLike[str], content: bytes, *, secret: bool = False) -> None:
    """Writes beside the file, then renames. On a fault it raises `BadInput`, and an earlier file is as it was.

    A `secret` is for its owner only, from the first byte.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        if target.exists() and not target.is_file():
            raise BadInput(f"Cannot write {path}: it is not an ordinary file. Give a file's name.")
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600 if secret else 0o666)) as file:
            if secret and sys.platform == "win32":
                _shut_others_out(draft, target)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
        _keep_entries(target.parent)
    except OSError as error:
        is_held = os.name == "nt" and isinstance(error, PermissionError) and os.path.exists(target)
        advice = " Close it in any program that has it open." if is_held else ""
        raise BadInput(f"Cannot write {path}: {error.strerror or error}.{advice}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _shut_others_out(draft: Path, target: Path) -> None:
    """Windows ignores a file's mode, and gives it the access list of its folder."""
    import subprocess

    program = Path(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "icacls.exe")
    command = [str(program), str(draft), "/inheritance:r", "/grant:r", *(f"{each}:F" for each in WINDOWS_OWNERS)]
    try:
        subprocess.run(command, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        logging.getLogger(__name__).warning(
            "Warning: others may be able to read %s. Limit who may open its folder.", target
        )


def _keep_entries(folder: Path) -> None:
    """Otherwise a power cut could take a new key away, and leave the ledger that names it. Windows has no such call."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
