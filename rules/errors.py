"""The ways in which work stops without the program being at fault."""


class BadInput(Exception):
    """The user must change something. The message says what, and a command exits with 2."""


class OutOfRange(Exception):
    """A method does not cover this case. The message is a sentence, and becomes the reason of a `review`."""


class NeedsEntry(OutOfRange):
    """A solver found that it needs one more key, or several. The verdict becomes `incomplete`, and names them."""

    def __init__(self, key: str, *others: str) -> None:
        super().__init__(f"Enter {key}.")
        self.key, self.keys = key, (key, *others)
