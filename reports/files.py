"""Writing a file so that it appears whole or not at all."""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path

from rules.errors import BadInput


def harmless_name(name: str) -> str:
    """A file name from a user's text, which leads to no other folder and means no device on Windows."""
    safe = re.sub(r"[^\w.-]+", "_", name)[-120:].strip(".") or "file"
    return f"_{safe}" if re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?", safe) else safe


def write_whole(path: str | os.PathLike[str], content: bytes, *, mode: int = 0o666) -> None:
    """Writes beside the file, then renames. On a fault it raises `BadInput`, and an earlier file is as it was.

    `mode` holds from the first byte; give `0o600` for a secret.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        if target.exists() and not target.is_file():
            raise BadInput(f"Cannot write {path}: it is not an ordinary file. Give a file's name.")
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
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


def _keep_entries(folder: Path) -> None:
    """Otherwise a power cut could take a new key away, and leave the ledger that names it. Windows has no such call."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
