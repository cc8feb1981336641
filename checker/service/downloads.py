"""The files that both the pages and the API hand out."""

from typing import Literal

from cryptography.hazmat.primitives.serialization import Encoding
from starlette.responses import Response

from checker.documents.attachments import read_document
from checker.exporting.files import exported_register
from checker.exporting.template import template_workbook
from checker.register.example import example_register
from checker.service.jobs.files import kept_files, single
from checker.service.jobs.queue import read_job
from checker.service.web.answers import PLAIN_BYTES, download
from checker.service.web.client import Client
from checker.steps import NotFound

ExportForm = Literal["xlsx", "yaml", "json"]


def register(client: Client, form: ExportForm) -> Response:
    """The records in service."""
    return download(f"register.{form}", exported_register(client.site, form)[0])


def template(units: str, all_keys: bool) -> Response:
    """An empty workbook."""
    return download("register-template.xlsx", template_workbook(units, all_keys))


def example() -> Response:
    """A register to start from."""
    return download("register.yaml", example_register())


def certificate(client: Client) -> Response:
    """The signer's."""
    return download("signer.pem", client.site.identity.certificate.public_bytes(Encoding.PEM))


def document(client: Client, number: int) -> Response:
    """An attached file. Whatever its name says, no browser is told that it could show it."""
    return download(*read_document(client.site, number), PLAIN_BYTES)


def report(client: Client, name: str) -> Response:
    """What a job made. A report that was uploaded for verification is never handed out."""
    job = read_job(client.workspace, name)
    if not (made := single(kept_files(client.workspace, job.id, job.by), "made")):
        raise NotFound("This job has made no file." if job.has_ended else "The job has not ended yet.")
    return download(*made)
