import errno
import os

import pytest

from reports.files import write_whole
from rules.errors import BadInput


def test_a_full_disk_leaves_the_earlier_file_and_no_draft(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    write_whole(tmp_path / "report.pdf", b"earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(BadInput, match="No space left"):
        write_whole(tmp_path / "report.pdf", b"later")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("report.pdf", b"earlier")]


@pytest.mark.parametrize("name", ["absent/report.pdf", "."])
def test_a_place_that_takes_no_file_is_bad_input(tmp_path, name):
    with pytest.raises(BadInput, match="Cannot write"):
        write_whole(tmp_path / name, b"")
