"""Equipment records: their keys, how typed text becomes the stored form, and the way back.

The stored form is plain JSON with a `kind`. A key that was not given is absent, and numbers are SI. A pressure level
is `{"gauge": Pa}` or `{"absolute": Pa}`, and a pressure difference is Pa or `{"share": 0.07}`.
"""

from rules.records.parsing import RecordError, parse_record
from rules.records.writing import as_typed, site_as_typed

__all__ = ["RecordError", "as_typed", "parse_record", "site_as_typed"]
