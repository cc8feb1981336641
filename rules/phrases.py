"""Small pieces of English for the sentences that users read."""

from collections.abc import Sequence


def capitalised(label: str) -> str:
    """A label at the start of a sentence or a heading. Symbols such as `MAWP` and `Cv` keep their capitals."""
    return label[:1].upper() + label[1:]


def joined(names: Sequence[str], word: str = "and") -> str:
    """Such as `A, B and C`."""
    return f" {word} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
