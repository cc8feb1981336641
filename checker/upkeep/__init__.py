"""Looking after a site's ledger: backups, the move to PostgreSQL, its indexes and its signing identity."""
