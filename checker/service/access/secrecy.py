"""Making secrets, and the hashes that are stored in their place."""

import hashlib
import secrets
import threading
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from rules.errors import BadInput

SHORTEST_PASSWORD, LONGEST_PASSWORD = 12, 256
FEWEST_DIFFERENT = 5

HASHER = PasswordHasher()
_hashing = threading.BoundedSemaphore(2)
"""Each hash takes 64 MB, and anybody can ask for one by signing in."""


def new_secret() -> str:
    """256 random bits, fit for an address or a header."""
    return secrets.token_urlsafe(32)


def digest_of(secret: str) -> str:
    """What is stored of a random secret. It cannot be guessed, so it needs neither salt nor a slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def hash_password(password: str, name: str) -> str:
    """The Argon2id hash of a new password, if it is fit for the account of that name."""
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise BadInput(
            f"Choose a password of {SHORTEST_PASSWORD} to {LONGEST_PASSWORD} characters. A few words do well."
        )
    if len(set(password)) < FEWEST_DIFFERENT or password.casefold() == name.casefold():
        raise BadInput("That password is too easy to guess. Choose one that is neither your name nor a repetition.")
    with _hashing:
        return HASHER.hash(_normal(password))


def is_password(password: str, stored: str) -> bool:
    """Whether it fits the hash. Without a hash the answer is no, and takes as long."""
    with _hashing:
        try:
            return HASHER.verify(stored or _decoy(), _normal(password))
        except (VerificationError, InvalidHashError):
            return False


@cache
def _decoy() -> str:
    return HASHER.hash(new_secret())


def _normal(password: str) -> bytes:
    """Keyboards differ in how they send an accented letter."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
