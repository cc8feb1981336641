"""`reliefcheck serve` in a process of its own, and a real browser."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from typing import NamedTuple

from playwright.sync_api import sync_playwright

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


class Served(NamedTuple):
    address: str
    link: str | None
    process: subprocess.Popen


@contextmanager
def served(home, *options, db=None):
    """Its log is `serve.log` beside the home."""
    command = [sys.executable, "-c", "from checker.cli import main; main()", "--home", home, *["--db", db] * bool(db)]
    log = home.with_name("serve.log")
    with (
        log.open("a") as errors,
        subprocess.Popen(
            [*command, "serve", "--port", "0", *options], stdout=subprocess.PIPE, stderr=errors
        ) as process,
    ):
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
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    assert program, "This test needs Chromium on the PATH: run scripts/system-packages."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        yield browser
        browser.close()
