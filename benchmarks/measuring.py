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


def _resident(pid: int, file: str, field: str) -> float:
    """Megabytes, summed over a process and its workers."""
    with contextlib.suppress(OSError):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        own = re.search(rf"^{field}:\s*(\d+) kB", Path(f"/proc/{pid}/{file}").read_text(), re.M)
        return (int(own[1]) * 1024 / 1e6 if own else 0) + sum(_resident(int(each), file, field) for each in children)
    return 0.0


def command(home: Path, *arguments: object, codes: Iterable[int] = (0,)) -> Measure:
    """Runs `reliefcheck` from start to exit."""
    started = time.perf_counter()
    line = [str(part) for part in (RELIEFCHECK, "--home", home, *arguments)]
    process = subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    samples, ended = [0.0], threading.Event()

    def watch() -> None:
        # The proportional size counts once a page that workers share. It is slow to read, so it is read each second,
        # and whenever the plain size has risen well past its peak.
        peak = 0.0
        for tick in itertools.takewhile(lambda _: not ended.wait(0.1), itertools.count()):
            if (plain := _resident(process.pid, "status", "VmRSS")) > 1.02 * peak or tick % 10 == 0:
                peak = max(peak, plain)
                samples.append(_resident(process.pid, "smaps_rollup", "Pss"))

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
