"""`reliefcheck serve` in a process of its own, and a real browser, for tests and the manual's pictures."""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, sync_playwright

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


class Served(NamedTuple):
    """A running service. `link` makes the first account, if there is none yet."""

    address: str
    link: str | None
    process: subprocess.Popen[bytes]


@contextmanager
def served(home: Path, *options: str, db: str | None = None) -> Iterator[Served]:
    """Its log is `serve.log` beside the home."""
    command = [sys.executable, "-c", "from checker.cli import main; main()", "--home", str(home)]
    command += ["--db", db] if db else []
    log = home.with_name("serve.log")
    with (
        log.open("a") as errors,
        subprocess.Popen(
            [*command, "serve", "--port", "0", *options], stdout=subprocess.PIPE, stderr=errors
        ) as process,
    ):
        assert process.stdout
        try:
            printed = ""
            while "Serving on" not in printed:
                line = process.stdout.readline().decode()
                assert line, log.read_text()
                printed += line
            *link, address = re.findall(r"http://\S+", printed)
            yield Served(address, next(iter(link), None), process)
        finally:
            process.terminate()


@contextmanager
def chromium() -> Iterator[Browser]:
    """The system's own, without a window."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    assert program, "Chromium must be on the PATH: run scripts/system-packages test."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield browser
        browser.close()
