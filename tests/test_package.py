"""A wheel, and an install from a git URL, do the main job away from the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
OFFLINE = ("--quiet", "--no-deps", "--no-index", "--no-build-isolation")


def run(*command, cwd):
    done = subprocess.run([str(part) for part in command], cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """What git would hold of the working tree."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("rules", "reports", "checker"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    run("git", "init", "--quiet", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run(
        "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "-m", "All", cwd=folder
    )
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_program_does_the_main_job(repository, tmp_path, source):
    environment, target = tmp_path / "environment", f"git+{repository.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", repository, *OFFLINE, cwd=tmp_path)
        (target,) = tmp_path.glob("*.whl")
    venv.create(environment)
    python = environment / "bin" / "python"
    packages = Path(run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))", cwd=tmp_path).strip())
    # The libraries are borrowed by path, which does not bring the checkout's editable install with them.
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    run(python, "-m", "pip", "install", target, "--ignore-installed", *OFFLINE, cwd=tmp_path)

    assert run(python, "-c", "import rules; print(rules.__file__)", cwd=tmp_path).startswith(str(packages))
    reliefcheck = environment / "bin" / "reliefcheck"
    run(reliefcheck, "init", cwd=tmp_path)
    run(reliefcheck, "check", "register.yaml", "--pdf", "report.pdf", cwd=tmp_path)
    assert "Verified" in run(reliefcheck, "verify", "report.pdf", cwd=tmp_path)

    def files(root):
        found = (
            file for name in ("rules", "reports", "checker") for file in (root / name).rglob("*") if file.is_file()
        )
        return {file.relative_to(root) for file in found if file.suffix != ".pyc"}

    assert files(packages) == files(repository)
