"""Equipment, tests, documents and the gates on changes. They are new kinds of record and entry, in the same tables.

Release 1.0 would pass over them, and could approve what a site's policy forbids. It refuses a ledger of this revision.
"""

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    """Only the revision changes."""
