"""From a sheet with known headings to records: what its sheets, columns, rows and cells stand for."""
