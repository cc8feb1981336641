"""Seals a PDF with its evidence and a PAdES signature, and inspects a sealed one. Inspection fetches nothing."""

import logging
import warnings

with warnings.catch_warnings():
    # On import pyHanko warns of an algorithm that is not used here.
    warnings.filterwarnings("ignore", "DSA is deprecated")
    from reports.signing.attachment import attached_evidence
    from reports.signing.inspection import Inspection, Signature, inspect
    from reports.signing.sealing import Identity, seal, seal_drawn, sign
    from reports.signing.trust import distrust

# What pyHanko logs of a damaged file, with tracebacks, reaches the user as a result instead.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())

__all__ = [
    "Identity",
    "Inspection",
    "Signature",
    "attached_evidence",
    "distrust",
    "inspect",
    "seal",
    "seal_drawn",
    "sign",
]
