"""The ledger: hash-chained entries, signed checkpoints, and the indexes that are drawn from them.

Alembic migrations make the same `tables` in SQLite and PostgreSQL. `entries` and `checkpoints` are the ledger, and
triggers refuse to change or remove a row. Verification builds each index again and compares every row.

The columns of `entries`:

    number         Counts from 1, without gaps.
    kind, subject  What it is, and about what. `bodies` declares each kind with the type of its body.
    actor, at      Who, and when in UTC.
    dictionary     0, or the entry whose unpacked body is the raw Zstandard dictionary for this one.
    body           JSON, compressed with Zstandard.
    previous       The hash before; 32 zero bytes for entry 1.
    hash           SHA-256 of `previous`, the first six columns as a compact UTF-8 JSON list, a line feed, and `body`
                   as stored.

A checkpoint closes each write. It signs these lines, each ended by a line feed, with SHA-256 and ECDSA or RSA
PKCS#1 v1.5. Hashes are in hexadecimal.

    reliefcheck checkpoint 1
    the hash of entry 1
    the number of the last entry
    its hash
    the number at the checkpoint before, or 0
    the time
    the SHA-256 of the signer's certificate

Before it appends, a writer checks that the last checkpoint is the home's and signs the last entry. Each entry is
checked against its own hash when it is read. Only verification follows the whole chain.

Nothing is imported here, so that `checkpoint`, `identity` and `keyring` can be used without a database.
"""
