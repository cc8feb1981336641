"""The processes that lay pages out. They keep Pango, its memory and its hold on the interpreter out of this one.

They serve every report of this process, and end with it.
"""

import atexit
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from reports.processes import python_running
from rules.errors import BadInput

COUNT = min(os.cpu_count() or 1, 3)
"""Each takes up to 200 MB, and the report of a whole site should stay under 1 GB."""
STOPPED = "A process that lays out the report stopped, perhaps for lack of memory. Try again, or write it as .html."

Answer = TypeVar("Answer")


class _Worker:
    def __init__(self) -> None:
        self._start()
        atexit.register(self._stop)

    def _start(self) -> None:
        command = python_running(__name__, "serve")
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def _stop(self) -> None:
        with suppress(OSError), self.process:
            self.process.kill()

    def ask(self, request: object) -> Any:
        if self.process.poll() is not None:
            self._stop()
            self._start()
        assert self.process.stdin and self.process.stdout
        try:
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except BaseException as error:
            # Its answer would otherwise go to the next request.
            self._stop()
            if isinstance(error, OSError | EOFError | pickle.UnpicklingError):
                raise BadInput(STOPPED) from error
            raise


_workers: list[_Worker] = []
_idle: SimpleQueue[_Worker] = SimpleQueue()
_starting = threading.Lock()


def start_workers() -> None:
    """Starts those that are not running, and does not wait: they load WeasyPrint while the caller goes on."""
    with _starting:
        while len(_workers) < COUNT:
            _workers.append(_Worker())
            _idle.put(_workers[-1])


def in_worker(function: Callable[..., Answer], *arguments: object) -> Answer:
    """What a module's function returns in the next idle worker."""
    start_workers()
    worker = _idle.get()
    try:
        answer: Answer | BadInput = worker.ask((function, arguments))
    finally:
        _idle.put(worker)
    if isinstance(answer, BadInput):
        raise answer
    return answer


def serve() -> None:
    """A worker's life: it answers requests until its parent is gone."""
    from reports.pdf.layout import load_weasyprint

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers, sys.stdout = sys.stdout.buffer, open(os.devnull, "w")  # noqa: SIM115 - open for the worker's life
    # Layout makes a million objects that all live to its end; searching them for garbage would cost a quarter more.
    gc.disable()
    with suppress(BadInput):
        load_weasyprint()
    gc.freeze()
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            try:
                answer = function(*arguments)
            except BadInput as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()
            gc.collect()
