"""The ledger: hash-chained entries, signed checkpoints, and the indexes that are drawn from them.

Nothing is imported here, so that `checkpoint`, `identity` and `keyring` can be used without a database.
"""
