"""Timing a whole command, and the rows of the results."""

import contextlib
import itertools
import re
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

RELIEFCHECK = Path(sys.executable).with_name("reliefcheck")


class Row(NamedTuple):
    """One target and its figure."""

    job: str
    target: str
    measured: str
    met: bool


class Measure(NamedTuple):
    """Wall time, and the most memory that the process and its workers held together."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def _with_workers(pid: int) -> list[int]:
    with contextlib.suppress(OSError):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return [pid, *(each for child in children for each in _with_workers(int(child)))]
    return []


def _megabytes(pid: int, file: str, field: str) -> float:
    with contextlib.suppress(OSError):
        if found := re.search(rf"^{field}:\s*(\d+) kB", Path(f"/proc/{pid}/{file}").read_text(), re.M):
            return int(found[1]) * 1024 / 1e6
    return 0.0


def command(home: Path, *arguments: object, codes: Iterable[int] = (0,)) -> Measure:
    """Runs `reliefcheck` from start to exit."""
    started = time.perf_counter()
    line = [str(part) for part in (RELIEFCHECK, "--home", home, *arguments)]
    process = subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    samples, ended = [0.0], threading.Event()

    def watch() -> None:
        # The proportional size counts once a page that workers share. Reading it holds the command up, so it is read
        # only twice a second. The first process's own peak costs nothing to read.
        for tick in itertools.takewhile(lambda _: not ended.wait(0.1), itertools.count(1)):
            samples.append(_megabytes(process.pid, "status", "VmHWM"))
            if tick % 5 == 0 and len(family := _with_workers(process.pid)) > 1:
                samples.append(sum(_megabytes(pid, "smaps_rollup", "Pss") for pid in family))

    watcher = threading.Thread(target=watch)
    watcher.start()
    _, errors = process.communicate()
    seconds = time.perf_counter() - started
    ended.set()
    watcher.join()
    if process.returncode not in codes:
        raise RuntimeError(f"{' '.join(line)} exited with {process.returncode}: {errors[-2000:]}")
    return Measure(seconds, max(samples))


def median(job: Callable[[], Measure], times: int = 3) -> Measure:
    """The median time and the most memory of several runs."""
    runs = [job() for _ in range(times)]
    return Measure(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs))


def seconds_of(work: Callable[[], object], times: int = 3) -> float:
    """The median wall time of a call in this process."""

    def once() -> Measure:
        started = time.perf_counter()
        work()
        return Measure(time.perf_counter() - started, 0.0)

    return median(once, times).seconds
