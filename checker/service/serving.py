"""Running the service under uvicorn."""

import copy
import logging
import multiprocessing
import os
import signal
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import uvicorn
from uvicorn.config import LOGGING_CONFIG

from checker.ledger.dialects import PostgreSQL
from checker.runs.workers import usable_cores
from checker.service.access.invitations import invite_first, link
from checker.site import Site
from rules.catalogue import definitions
from rules.errors import BadInput

HOME_VARIABLE, DB_VARIABLE = "RELIEFCHECK_HOME", "RELIEFCHECK_DB"
MOST_USUAL_WORKERS = 4
PATIENCE = 5
"""Seconds that requests get to end when the service is stopped."""
WORKERS_PATIENCE = 120
"""Seconds before a worker that does not answer is killed. Reading a large workbook can silence one for a while."""
LOOPBACK = {"0.0.0.0": "127.0.0.1", "::": "::1"}
"""How this machine reaches a server that listens on all its addresses."""


class WithoutQuery(logging.Filter):
    """Keeps queries out of the access log: that of a one-time link is a secret."""

    def filter(self, record: logging.LogRecord) -> bool:
        """Cuts the record's address short, and lets it pass."""
        if isinstance(record.args, tuple):
            record.args = tuple(each.partition("?")[0] if isinstance(each, str) else each for each in record.args)
        return True


def address_of(host: str, port: int) -> str:
    """Where a browser on this machine finds the service."""
    host = LOOPBACK.get(host, host)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def serve(site: Site, host: str, port: int, workers: int | None, announce: Callable[[str, str | None], None]) -> None:
    """Serves until it is stopped. Once it answers, `announce` gets its address and any link for an administrator."""
    port = _free_port(host, port)
    site.database.dialect.require_in_use()
    # A key that is lost or locked, or a rule that does not load, should stop the start, and not the first person.
    _ = site.identity, definitions()
    secret, address = invite_first(site), address_of(host, port)
    dialect = site.database.dialect
    os.environ[HOME_VARIABLE], os.environ[DB_VARIABLE] = str(site.home.absolute()), ""
    if isinstance(dialect, PostgreSQL):
        os.environ[DB_VARIABLE] = dialect.url.render_as_string(hide_password=False)
        workers = workers or min(max(usable_cores(), 2), MOST_USUAL_WORKERS)
    site.close()

    def announce_when_ready() -> None:
        while not _answers(LOOPBACK.get(host, host), port):
            time.sleep(0.05)
        announce(address, secret and link(address, secret))

    threading.Thread(target=announce_when_ready, daemon=True).start()
    # Once it has stopped, uvicorn raises the signal again. It takes Ctrl-C for a clean end, and now SIGTERM too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    uvicorn.run(
        "checker.service.app:from_environment",
        factory=True,
        host=host,
        port=port,
        workers=workers or 1,
        ws="none",
        server_header=False,
        log_config=_logging(),
        timeout_graceful_shutdown=PATIENCE,
        timeout_worker_healthcheck=WORKERS_PATIENCE,
    )


def end_with_parent() -> None:
    """In a worker: stops it once its parent is gone. A killed parent cannot, and the worker would keep the port."""

    def watch(parent: multiprocessing.process.BaseProcess) -> None:
        parent.join()
        signal.raise_signal(signal.SIGTERM)
        time.sleep(2 * PATIENCE)
        os._exit(1)

    if parent := multiprocessing.parent_process():
        threading.Thread(target=watch, args=(parent,), daemon=True).start()


def _free_port(host: str, port: int) -> int:
    """The port, or for 0 one that the system picks."""
    try:
        with socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET) as trial:
            return int(trial.getsockname()[1])
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None) or 0
        cause = os.strerror(code) if code > 0 else "there is no such address"
        raise BadInput(f"Cannot listen on {host}, port {port}: {cause}. Give another --port or --host.") from error


def _answers(host: str, port: int) -> bool:
    with suppress(OSError), socket.create_connection((host, port), timeout=1):
        return True
    return False


def _logging() -> dict[str, Any]:
    """All logs go to standard error, which leaves standard output to the address and the link."""
    config = copy.deepcopy(LOGGING_CONFIG)
    config["filters"] = {"without_query": {"()": f"{__name__}.WithoutQuery"}}
    config["handlers"]["access"] |= {"stream": "ext://sys.stderr", "filters": ["without_query"]}
    config["loggers"]["uvicorn.error"]["level"] = "WARNING"
    config["loggers"]["checker"] = {"handlers": ["default"], "level": "INFO"}
    return config
