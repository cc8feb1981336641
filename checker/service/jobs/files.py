"""Files that wait in the workspace: uploads until they are used, and reports until they are fetched."""

import secrets
from collections.abc import Mapping, Sequence
from pathlib import Path

from checker.changes.assessment import Change, change_from
from checker.register.importing import read_intake
from checker.runs.profile_in_force import profile_in_force
from checker.service.workspace import Workspace
from checker.site import Site
from checker.steps import NotFound
from rules.errors import BadInput
from rules.profiles import BUILT_IN, Profile, make_profile
from rules.profiles.profile_file import read_profile_file

File = tuple[str, bytes]
Files = Mapping[str, Sequence[File]]
"""By the part that they play: `files`, `mapping`, `profile`, `report`, `trust`, or `made` by a job."""

DAY = 24 * 3600


def keep_files(workspace: Workspace, actor: str, files: Files, *, batch: str | None = None, days: int = 1) -> str:
    """Keeps them for some days, and gives the name of their batch."""
    batch, now = batch or secrets.token_hex(8), workspace.now()
    listed = [(part, *file) for part, some in files.items() for file in some]
    rows = [
        (batch, place, actor, part, name, now + days * DAY, data) for place, (part, name, data) in enumerate(listed)
    ]
    with workspace.transaction(writing=True):
        workspace.rows("DELETE FROM service_files WHERE expires < :now OR batch = :batch", now=now, batch=batch)
        workspace.insert("service_files", rows)
    return batch


def kept_files(workspace: Workspace, batch: str, actor: str) -> dict[str, list[File]]:
    """The files of somebody's batch; none if it has expired."""
    files: dict[str, list[File]] = {}
    kept = "SELECT * FROM service_files WHERE batch = :batch AND actor = :actor AND expires >= :now ORDER BY place"
    for row in workspace.rows(kept, batch=batch, actor=actor, now=workspace.now()):
        files.setdefault(row.part, []).append((row.name, bytes(row.content)))
    return files


def uploaded_files(workspace: Workspace, batch: str, actor: str) -> dict[str, list[File]]:
    """The same for an upload of records, which must still be there."""
    files = kept_files(workspace, batch, actor)
    if "files" not in files:
        raise NotFound("This upload is somebody else's, or more than a day old. Upload the files again.")
    return files


def single(files: Files, part: str) -> File | None:
    """The one file of a part, if there is any."""
    return next(iter(files.get(part, ())), None)


def chosen_profile(site: Site, name: str | None, files: Files) -> Profile:
    """An uploaded profile, a built-in one, or else the one in force. A name is never taken for a path."""
    if uploaded := single(files, "profile"):
        if name:
            raise BadInput("Name a profile or upload one, not both.")
        return read_profile_file(Path(uploaded[0]), uploaded[1])
    if name and name not in BUILT_IN:
        raise BadInput(f"The built-in profiles are {' and '.join(BUILT_IN)}. Upload any other as a TOML file.")
    return make_profile(name) if name else profile_in_force(site)


def uploaded_change(
    site: Site, files: Files, retired: Sequence[str] = (), keep_approved: bool = False
) -> tuple[Change, list[str]]:
    """The change that files and retirements ask for, and the notices on how the files were read."""
    if not (files.get("files") or retired):
        raise BadInput("Give a file with the new or changed records, or a tag to retire.")
    intake = read_intake(site, files["files"], mapping=single(files, "mapping")) if files.get("files") else None
    return change_from(site, intake, retired, keep_approved=keep_approved), intake.notices if intake else []
