"""Signers, a time-stamp authority and a small PDF for the tests of signing and verification."""

import re
import ssl
import threading
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from ipaddress import ip_address
from typing import Any, NamedTuple

from asn1crypto import cms, keys, tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from reports.signing import inspect
from reports.signing.blocking import wait_for
from reports.signing.certificates import for_pyhanko


class Signer(NamedTuple):
    key: Any
    certificate: x509.Certificate
    chain: tuple = ()


def make_signer(
    name, issuer=None, *, authority=False, days=(-1, 30), use_rsa=False, signs=True, stamps=False, host=None
):
    key = rsa.generate_private_key(65537, 2048) if use_rsa else ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    start, end = (datetime.now(UTC) + timedelta(days=count) for count in days)
    issued_by = issuer.certificate.subject if issuer else subject
    usage = x509.KeyUsage(signs, signs, not signs, False, False, authority, authority, False, False)
    builder = (
        x509.CertificateBuilder(issued_by, subject, key.public_key(), x509.random_serial_number(), start, end)
        .add_extension(x509.BasicConstraints(authority, None), True)
        .add_extension(usage, True)
    )
    if stamps:
        builder = builder.add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]), True)
    if host:
        builder = builder.add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address(host))]), False)
    certificate = builder.sign(issuer.key if issuer else key, hashes.SHA256())
    return Signer(key, certificate, (issuer.certificate, *issuer.chain) if issuer else ())


@cache
def blank_pdf(title="Report"):
    from weasyprint import HTML

    return HTML(string=f"<title>{title}</title><p>Relief report</p>").write_pdf(pdf_variant="pdf/a-3b")


def _key_of(signer):
    form = serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    return keys.PrivateKeyInfo.load(signer.key.private_bytes(*form))


def signed_again(pdf, signer):
    """With a second signature, as another program would add one."""
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign.signers import PdfSignatureMetadata, SimpleSigner, sign_pdf

    simple = SimpleSigner(for_pyhanko(signer.certificate), _key_of(signer), None)
    return sign_pdf(IncrementalPdfFileWriter(BytesIO(pdf)), PdfSignatureMetadata("Second"), simple).getvalue()


@contextmanager
def time_stamp_authority(signer, answer=None, *, digest=None, heard=None, tls=None):
    """The address of an RFC 3161 authority on loopback. Given an `answer`, it sends that instead of a stamp.

    It adds each request's target and headers to `heard`. `tls` is a PEM file with a server's key and certificate.
    """
    from pyhanko.sign.timestamps import DummyTimeStamper

    stamper = DummyTimeStamper(for_pyhanko(signer.certificate), _key_of(signer), override_md=digest)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            if heard is not None:
                heard.append((self.path, self.headers))
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            body = wait_for(stamper.async_request_tsa_response(request)).dump() if answer is None else answer
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(tls)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}/"
        server.shutdown()


def flipped(data, place, bit=0):
    return data[:place] + bytes([data[place] ^ 1 << bit]) + data[place + 1 :]


def gap_of(pdf):
    return tuple(map(int, re.search(rb"/ByteRange \[0 (\d+) (\d+)", pdf).groups()))


def envelope_of(pdf):
    start, end = gap_of(pdf)
    return cms.ContentInfo.load(bytes.fromhex(pdf[start + 1 : end - 1].decode()))


def is_whole(pdf):
    found = inspect(pdf)
    return found.signature is not None and found.signed_length == len(pdf)
