"""Timing a whole command, and the rows of the results."""

import contextlib
import os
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


def _resident(pid: int) -> float:
    """Pages that forked workers share count once for each, so this errs on the high side."""
    with contextlib.suppress(OSError):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6
        return own + sum(_resident(int(child)) for child in children)
    return 0.0


def command(home: Path, *arguments: object, codes: Iterable[int] = (0,)) -> Measure:
    """Runs `reliefcheck` from start to exit."""
    started = time.perf_counter()
    line = [str(part) for part in (RELIEFCHECK, "--home", home, *arguments)]
    process = subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    samples, ended = [0.0], threading.Event()

    def watch() -> None:
        while not ended.wait(0.1):
            samples.append(_resident(process.pid))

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
