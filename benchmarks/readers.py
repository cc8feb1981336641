"""Twenty people who read the service's pages at once, none of whom ever pauses."""

import http.client
import random
import re
import statistics
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import httpx2

from benchmarks import sites
from benchmarks.jobs import stored
from benchmarks.measuring import RELIEFCHECK, Row, command

DEVICES, READERS, PAGES_EACH, WORKERS = 10_000, 20, 60, 2


def _signed_in(link: str) -> str:
    """The cookies of the first administrator."""
    with httpx2.Client(trust_env=False) as browser:
        hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', browser.get(link).text))
        typed = {"name": "benchmark", "password": "measured in one run", "again": "measured in one run"}
        browser.post(link.partition("?")[0], data=hidden | typed)
        return "; ".join(f"{name}={value}" for name, value in browser.cookies.items())


def _query(chance: random.Random) -> str:
    """Few are alike, since the service keeps the answers to those that are."""
    pages = (f"page={chance.randint(1, 150)}", f"order=worst&page={chance.randint(1, 150)}")
    return chance.choice(
        [*pages, f"status=review&page={chance.randint(1, 10)}", f"search=PSV-{chance.randint(10, 999)}"]
    )


def _read(port: int, cookies: str, seed: int) -> list[tuple[str, float]]:
    chance, connection, taken = random.Random(seed), http.client.HTTPConnection("127.0.0.1", port, timeout=30), []
    for _ in range(PAGES_EACH // 2):
        query = _query(chance)
        for page, address in (
            ("Register", f"/register?{query}"),
            ("Equipment", f"/equipment?tag=PSV-{chance.randrange(0, DEVICES, 2)}"),
        ):
            taken.append((page, seconds_for(connection, cookies, address)))
    return taken


@contextmanager
def serving(home: Path) -> Iterator[tuple[int, str]]:
    """The service of a home that has no accounts yet, on loopback: its port, and a reader's cookies."""
    line = [str(RELIEFCHECK), "--home", str(home), "serve", "--port", "0", "--workers", str(WORKERS)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            link = next(line.strip() for line in server.stdout if "token=" in line)
            yield httpx2.URL(link).port or 80, _signed_in(link)
        finally:
            server.terminate()


def seconds_for(connection: http.client.HTTPConnection, cookies: str, address: str) -> float:
    """How long a page takes to arrive."""
    started = time.perf_counter()
    connection.request("GET", address, headers={"Cookie": cookies})
    response = connection.getresponse()
    response.read()
    if response.status != 200:
        raise RuntimeError(f"{address} answered {response.status}")
    return time.perf_counter() - started


def service_pages(folder: Path) -> Iterator[Row]:
    """The register and the equipment page of a large site."""
    home = stored(folder, "served", sites.varied_site(DEVICES))
    command(home, "check")
    with serving(home) as (port, cookies), ThreadPoolExecutor(READERS) as pool:
        list(pool.map(lambda seed: _read(port, cookies, -seed), range(1, 2 * WORKERS + 1)))
        taken = [each for part in pool.map(lambda seed: _read(port, cookies, seed), range(READERS)) for each in part]
    for page in ("Register", "Equipment"):
        slow = statistics.quantiles((seconds for name, seconds in taken if name == page), n=20)[-1]
        job = f"{page} page: 10,000 devices, {READERS} readers without a pause, SQLite, {WORKERS} workers"
        yield Row(job, "under 300 ms at the 95th percentile", f"{slow * 1000:.0f} ms", slow < 0.3)
