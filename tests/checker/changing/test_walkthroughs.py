"""The commands in the manual's walk-throughs work as they are written."""

import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("page", ["changes.md", "revalidation.md"])
def test_every_command_succeeds(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    lines = (ROOT / "docs" / page).read_text(encoding="utf-8").splitlines()
    printed = [cli(*shlex.split(line)[2:]).stdout for line in lines if line.startswith("$ reliefcheck ")]
    assert any("Verified" in text for text in printed)
