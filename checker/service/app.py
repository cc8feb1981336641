"""The application: every route, behind the gate."""

import gc
import importlib.metadata
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.responses import Response

from checker.service import api, open_routes, pages
from checker.service.serving import DB_VARIABLE, HOME_VARIABLE, end_with_parent
from checker.service.web.answers import refusal
from checker.service.web.client import Service
from checker.service.web.gate import Gate
from checker.site import Site

ROUTES = [*open_routes.routes, *pages.ROUTES, *api.ROUTES]


def create_app(site: Site) -> FastAPI:
    """The service of a site, as an ASGI application. It does jobs for as long as it is served."""
    service = Service(site)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        service.runner.start()
        yield
        await run_in_threadpool(service.runner.stop)
        service.workspace.close()

    async def refuse(request: Request, error: Exception) -> Response:
        return refusal(request.scope["reliefcheck.client"], error)

    app = FastAPI(
        title="reliefcheck",
        version=importlib.metadata.version("reliefcheck"),
        routes=list(ROUTES),
        lifespan=lifespan,
        openapi_url=None,
        redirect_slashes=False,
        exception_handlers={HTTPException: refuse, RequestValidationError: refuse},
    )
    app.add_middleware(Gate, service=service)
    return app


def from_environment() -> FastAPI:
    """The application of a worker process. Every request names its own actor."""
    end_with_parent()
    app = create_app(Site(os.environ[HOME_VARIABLE], os.environ.get(DB_VARIABLE), "service"))
    # All that is loaded by now stays. Searching it for garbage would stall every reader now and then.
    gc.freeze()
    return app
