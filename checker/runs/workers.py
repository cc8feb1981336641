"""Sharing batches of work among the processor's cores."""

import gc
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar, cast

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

LEAST_BATCHES_EACH = 2
MOST_PROCESSES = 4
"""One process stores or prints the answers, and more workers than this would only wait for it."""
IN_HAND = 2
"""Batches that a worker holds, so that it has one to go on with while its answer is stored."""
SELDOM = 200_000, 5, 50
"""Thresholds for the garbage collector. Judging makes millions of small objects, and next to no cycles."""
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
"""Forking is safe only on Linux."""

Batch = TypeVar("Batch")
Answer = TypeVar("Answer")


def usable_cores() -> int:
    """How many processes are worth starting."""
    return min(len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1, MOST_PROCESSES)


def work_through(
    work: Callable[[Batch], Answer],
    batches: Sequence[Batch],
    processes: int = 1,
    warm_up: Callable[[], object] = lambda: None,
) -> Iterator[Answer]:
    """The answer to each batch, in order. A worker takes the next batch when it is free, so put long ones first.

    With more `processes` than one, the caller must have no other thread, and `work` must not use the database.
    It must also be fit to pickle, for the systems that cannot fork. `warm_up` runs before any worker starts,
    so that forked ones share what it loads.
    """
    processes = min(processes, len(batches) // LEAST_BATCHES_EACH)
    if processes < 2:
        return map(work, batches)
    warm_up()
    return _shared_out(work, batches, processes)


def _shared_out(work: Callable[[Batch], Answer], batches: Sequence[Batch], processes: int) -> Iterator[Answer]:
    """Plain pipes and not a pool: a pool's workers would outlive a killed writer, and hold its connection open."""
    from multiprocessing import get_context
    from multiprocessing.connection import wait

    context: Any = get_context(START_METHOD)
    owed: dict[Any, deque[int]] = {}
    workers, untaken, answers = [], iter(range(len(batches))), {}

    def hand_on(pipe: "Connection") -> None:
        for position in islice(untaken, 1):
            owed[pipe].append(position)
            with suppress(OSError):
                pipe.send(position)

    try:
        with _deaf_to_interrupts():
            for _ in range(processes):
                ours, theirs = context.Pipe()
                owed[ours] = deque()
                inherited = list(owed) if START_METHOD == "fork" else []
                worker = context.Process(target=_serve, args=(work, batches, theirs, inherited), daemon=True)
                with theirs, suppress(OSError):
                    worker.start()
                    workers.append(worker)
        for pipe in list(owed) * IN_HAND:
            hand_on(pipe)
        for position, batch in enumerate(batches):
            while any(position in some for some in owed.values()):
                pipe = cast("Connection", wait([each for each, some in owed.items() if some])[0])
                try:
                    answers[owed[pipe][0]] = pipe.recv()
                    owed[pipe].popleft()
                    hand_on(pipe)
                except (EOFError, OSError):
                    # The worker was killed or never started, perhaps for want of memory. Its share is done here.
                    owed[pipe].clear()
            yield answers.pop(position) if position in answers else work(batch)
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
        for pipe in owed:
            pipe.close()


@contextmanager
def _deaf_to_interrupts() -> Iterator[None]:
    """Workers inherit the mask, so Ctrl-C reaches only this process, which then ends them. Windows has no mask."""
    if sys.platform == "win32":
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _serve(
    work: Callable[[Batch], Answer], batches: Sequence[Batch], pipe: "Connection", inherited: "list[Connection]"
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for other in inherited:
        other.close()
    gc.freeze()
    gc.set_threshold(*SELDOM)
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(work(batches[pipe.recv()]))
