"""Lays out many parts in other processes.

They are plain child processes: `multiprocessing` would either fork a threaded server or run the caller's script again.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from queue import SimpleQueue

from reports.pdf.layout import Part, lay_out
from rules.errors import BadInput

MOST_WORKERS = 3
"""Each takes about 200 MB, and a report of a whole site should stay under 1 GB."""
FEWEST_PARTS = 3
"""With fewer, starting the workers costs more than they save."""
# The caller's search path is handed on; -P keeps out a folder named `reports` in the working directory.
COMMAND = "import sys; sys.path[:] = sys.argv[1:]; from reports.pdf.workers import serve; serve()"


def lay_out_all(sources: Sequence[str]) -> Iterator[Part]:
    """The part for each piece of HTML, in order."""
    if len(sources) < FEWEST_PARTS:
        yield from map(lay_out, sources)
        return
    count = min(os.cpu_count() or 1, MOST_WORKERS)
    idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def hand_over(html: str) -> Part:
        worker = idle.get()
        try:
            return _ask(worker, html)
        finally:
            idle.put(worker)

    with ExitStack() as stack:
        threads = ThreadPoolExecutor(count)
        stack.callback(threads.shutdown, wait=False, cancel_futures=True)
        for _ in range(count):
            command = [sys.executable, "-P", "-c", COMMAND, *sys.path]
            worker = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            stack.callback(_dismiss, worker)
            idle.put(worker)
        yield from threads.map(hand_over, sources)


def _ask(worker: "subprocess.Popen[bytes]", html: str) -> Part:
    assert worker.stdin and worker.stdout
    try:
        pickle.dump(html, worker.stdin)
        worker.stdin.flush()
        part: Part = pickle.load(worker.stdout)
    except (OSError, EOFError, pickle.UnpicklingError) as error:
        raise BadInput(
            "A process that lays out the report stopped, perhaps for lack of memory. "
            "Try again, or write the report as .html."
        ) from error
    return part


def _dismiss(worker: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError), worker:
        worker.kill()


def serve() -> None:
    """A worker's life: HTML in, parts out, until its parent is gone."""
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            pickle.dump(lay_out(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()
            gc.collect()
