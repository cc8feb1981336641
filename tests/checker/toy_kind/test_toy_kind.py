"""One module is all that a new kind of record takes. A kind cannot be taken back, so it gets a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent


def test_a_kind_declared_in_one_module_works_everywhere(tmp_path):
    (package := tmp_path / "seals-1.dist-info").mkdir()
    (package / "METADATA").write_text("Name: seals\nVersion: 1\n")
    (package / "entry_points.txt").write_text("[reliefcheck.rules]\nseals = tests.checker.toy_kind.seals\n")
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider", HERE / "journey.py"]
    paths = os.pathsep.join(map(str, (tmp_path, HERE.parents[2])))
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": paths}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
