"""Asks an RFC 3161 authority for a time stamp, through the proxy and with the roots that this computer is set to use.

pyHanko's own client heeds neither.
"""

import base64
import os
import ssl
import urllib.request
from urllib.error import HTTPError, URLError
from urllib.parse import unquote, urlsplit

from asn1crypto import cms, tsp
from pyhanko.sign.timestamps import TimeStamper
from pyhanko.sign.timestamps.common_utils import TimestampRequestError, dummy_digest

from rules.errors import BadInput

PATIENCE = 20
"""Seconds."""
LARGEST_ANSWER = 1_000_000
ROOT_VARIABLES = ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
"""Companies name their roots in these for other programs. Python itself reads SSL_CERT_FILE and the system's store."""


class TimeStampAuthority(TimeStamper):
    """Any failure is a `BadInput` that names its cause. A user and password in the address are sent, never shown."""

    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        parts = urlsplit(url)
        user, _, host = parts.netloc.rpartition("@")
        self._url = parts._replace(netloc=host).geturl()
        self._login = base64.b64encode(unquote(user).encode()).decode()
        self._sample: cms.ContentInfo | None = None

    async def async_dummy_response(self, md_algorithm: str) -> cms.ContentInfo:
        """A stamp whose size is measured. pyHanko would also look for its signer, and knows one way of naming it."""
        if self._sample is None:
            self._sample = await self.async_timestamp(dummy_digest(md_algorithm), md_algorithm)
        return self._sample

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        """The stamp for a hash."""
        try:
            return await super().async_timestamp(message_digest, md_algorithm)
        except BadInput:
            raise
        except Exception as error:  # A parser given a stranger's answer can raise anything.
            raise BadInput(
                f"The time-stamp authority at {self._url} gave no time stamp, so the report was not signed. "
                f"{_cause(error)}"
            ) from error

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        """Blocks, which holds up nothing: signing has a thread of its own."""
        headers = {"Content-Type": "application/timestamp-query", "Accept": "application/timestamp-reply"}
        request = urllib.request.Request(self._url, req.dump(), headers)
        if self._login:
            request.add_unredirected_header("Authorization", f"Basic {self._login}")
        opener = urllib.request.build_opener(urllib.request.HTTPSHandler(context=_trusted_roots()))
        with opener.open(request, timeout=PATIENCE) as answer:
            return tsp.TimeStampResp.load(answer.read(LARGEST_ANSWER))


def _trusted_roots() -> ssl.SSLContext:
    context = ssl.create_default_context()
    for variable in ROOT_VARIABLES:
        if path := os.environ.get(variable):
            try:
                context.load_verify_locations(*((None, path) if os.path.isdir(path) else (path,)))
            except OSError as error:
                raise BadInput(f"{variable} names {path}, which holds no certificates that can be read.") from error
    return context


def _cause(error: Exception) -> str:
    if isinstance(error, HTTPError):
        return f"It, or the proxy, answered {error.code} {error.reason}. Check the address and any password."
    reason = error.reason if isinstance(error, URLError) else error
    if isinstance(reason, ssl.SSLCertVerificationError):
        return (
            f"Its HTTPS certificate is not trusted: {reason.verify_message}. "
            "Add your company's root to the system's store, or name its file in SSL_CERT_FILE."
        )
    if isinstance(reason, TimestampRequestError):
        return f"{reason}."
    if isinstance(error, OSError):
        return f"It could not be reached: {reason}. Check the address, and HTTPS_PROXY or HTTP_PROXY."
    return "Its answer is not a time stamp for this report. Check the address."
