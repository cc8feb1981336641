"""Writes each kind of report for the demo plant, and has veraPDF check it against PDF/A-3b. `make pdfa` runs this."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

FIXTURES = Path(__file__).parent.parent / "fixtures"
NO_VERAPDF = "veraPDF is not on the PATH. Get it from verapdf.org, or with: conda install -c conda-forge verapdf"
NO_FONT_HAS = "\U0010fffd"
"""The last character for private use."""
COMMANDS: list[list[str | Path]] = [
    ["check", FIXTURES / "plant.yaml", "--pdf", "site.pdf"],
    ["report", "--tag", "PSV-101", "--units", "us", "-o", "valve.pdf"],
    ["report", "--tag", "V-101", "-o", "equipment.pdf"],
    ["report", "--tag", "E-401", "-o", "exchanger.pdf"],
    ["moc", FIXTURES / "changes" / "new-column.yaml", "--pdf", "change.pdf"],
    ["--by", "approver", "revalidation", "sign", "--reason", f"Baseline {NO_FONT_HAS}", "--pdf", "revalidation.pdf"],
]


def main() -> int:
    """veraPDF's exit code, which is 0 only if every report conforms."""
    if not (verapdf := shutil.which("verapdf")):
        sys.exit(NO_VERAPDF)
    program = Path(sys.executable).with_name("reliefcheck")
    with TemporaryDirectory() as folder:
        for arguments in COMMANDS:
            line = [str(each) for each in (program, "--home", "home", *arguments)]
            done = subprocess.run(line, cwd=folder, capture_output=True, text=True)
            if not Path(folder, line[-1]).exists():
                sys.exit(f"{line[-1]} was not written: {done.stderr}")
        reports = [str(arguments[-1]) for arguments in COMMANDS]
        return subprocess.run([verapdf, "--flavour", "3b", "--format", "text", "-v", *reports], cwd=folder).returncode


if __name__ == "__main__":
    sys.exit(main())
