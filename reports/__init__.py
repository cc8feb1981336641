"""Shows what the ledger holds, as HTML, signed PDF, workbooks and drawings. Nothing here judges a record."""
