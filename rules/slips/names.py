"""Checks the subjects, links, keys and choices that formulas name against their declarations."""

import difflib
import functools
from collections.abc import Collection, Iterable, Iterator

from rules.engine.definitions import Definitions
from rules.engine.entered import split_key
from rules.engine.formula import Tree, branches, for_subject
from rules.engine.subjects import SUBJECTS
from rules.records.keys import Key, keys_of
from rules.records.models import MODELS

LINKED = ("each", "one", "count")


def not_among(word: object, what: str, words: Collection[str]) -> str:
    """Says that a word is none of the right ones, and gives the nearest, or else a short list in full."""
    if near := difflib.get_close_matches(str(word), sorted(words), n=1):
        return f'"{word}" is not {what}; did you mean "{near[0]}"?'
    return f'"{word}" is not {what}' + (f"; choose from {', '.join(sorted(words))}" if 0 < len(words) < 16 else "")


@functools.cache
def _paths(kind: str) -> dict[str, Key | None]:
    """Each key of a kind; None for a part, such as `spring`, and for one entry of a value, such as a fitting."""
    paths: dict[str, Key | None] = {"kind": None}
    for key in keys_of(kind):
        steps = key.path.split(".")
        paths |= dict.fromkeys(".".join(steps[:depth]) for depth in range(1, len(steps)))
        if key.dimension == "fittings":
            paths |= dict.fromkeys(f"{key.path}.{choice}" for choice in key.choices)
        paths[key.path] = key
    return paths


@functools.cache
def keys_on(name: str) -> dict[str, Key | None]:
    """The keys that a sheet of a subject can read, spelled as a fact spells them."""
    subject = SUBJECTS[name]
    keys = {f"site.{path}": key for path, key in _paths("site").items()}
    for kind in subject.kinds or MODELS:
        for place, start in (("", ""), ("scenario.", subject.scenario), ("pipe.", subject.pipe)):
            for path, key in _paths(kind).items() if start is not None else ():
                if path.startswith(start or "") and "*" not in (rest := path.removeprefix(start or "")):
                    keys[place + rest] = key
    return keys


def keys_named(key: str) -> list[Key]:
    """What the models say of a key, on every subject that has it."""
    return [found for subject in SUBJECTS if (found := keys_on(subject).get(key))]


def key_slip(key: str, subjects: Collection[str]) -> str:
    """What is wrong with a key that is read on sheets of these subjects; empty if one of them has it."""
    if any(key in keys_on(subject) for subject in subjects):
        return ""
    keys = {known for subject in subjects for known in keys_on(subject)}
    what = f"a key on {_listed(subjects)}"
    # A key in the wrong place is nearer to its namesake than to any other spelling.
    namesakes = sorted(known for known in keys if split_key(known)[1] == split_key(key)[1])
    return f'"{key}" is not {what}; did you mean "{namesakes[0]}"?' if namesakes else not_among(key, what, keys)


def link_slip(link: str, subjects: Collection[str]) -> str:
    """The same for a link."""
    links = {known for subject in subjects for known in SUBJECTS[subject].links}
    return "" if link in links else not_among(link, f"a link of {_listed(subjects)}", links)


def _listed(subjects: Collection[str]) -> str:
    return "any subject" if len(subjects) == len(SUBJECTS) else " or ".join(sorted(subjects))


def nodes(trees: Iterable[Tree], subject: str = "") -> Iterator[Tree]:
    """Every node of the trees. With a subject, only those that its sheet can reach."""
    pending = list(trees)
    while pending:
        yield (tree := pending.pop())
        pending += [for_subject(tree, subject)] if subject and tree[0] == "by" else branches(tree)


def misspellings(trees: Iterable[Tree], definitions: Definitions) -> Iterator[str]:
    """The names in the trees that are right on no sheet at all."""
    facts = definitions["facts"]
    for tree in nodes(trees):
        if tree[0] in LINKED:
            yield link_slip(tree[1], SUBJECTS)
        if tree[0] in ("fact", "each", "one") and tree[-1] not in facts:
            yield not_among(tree[-1], "a fact", facts)
        elif tree[0] in ("given", "missing"):
            yield key_slip(tree[1], SUBJECTS)
        elif tree[0] == "by":
            yield from (not_among(name, "a subject", SUBJECTS) for name in tree[1] if name not in (*SUBJECTS, "other"))
        elif tree[0] in ("eq", "ne", "in") and (choices := _choices(tree[1], definitions)):
            for word in (part[1] for part in tree[2:] if part[0] == "const" and part[1] not in (None, *choices)):
                yield not_among(word, f"a value of {tree[1][-1]}", choices)


def _choices(tree: Tree, definitions: Definitions) -> set[str]:
    """All that a setting or an entered fact can be; empty where that is not a closed list."""
    if tree[0] == "setting":
        return set(definitions["settings"][tree[1]]["choices"])
    fact = definitions["facts"].get(tree[-1]) if tree[0] in ("fact", "one") else None
    return _words(fact["key"], fact["formula"]) if fact else set()


def _words(key: str, formula: Tree | None) -> set[str]:
    keys = keys_named(key) if key else []
    if not keys or any(found.dimension != "choice" for found in keys) or (formula and formula[0] != "const"):
        return set()
    return {choice for found in keys for choice in found.choices} | ({formula[1]} if formula else set())


class Reach:
    """On which subjects' sheets each fact can be worked out, when rules are judged."""

    def __init__(self, definitions: Definitions) -> None:
        self.facts = definitions["facts"]
        self.subjects: dict[str, set[str]] = {}

    def homes(self, name: str, subject: str) -> tuple[str, ...]:
        """The subjects whose sheet works a fact out when it is read on this one."""
        return (subject,) if self.facts[name]["level"] == "pipe" else SUBJECTS[subject].part_of or (subject,)

    def read(self, tree: Tree, subject: str) -> Iterator[tuple[str, str]]:
        """The fact that a node reads, with each subject on which that happens."""
        if tree[0] in ("fact", "each", "one") and tree[-1] in self.facts:
            link = SUBJECTS[subject].links.get(tree[1])
            for onward in (subject,) if tree[0] == "fact" else link.to if link else ():
                yield from ((tree[-1], home) for home in self.homes(tree[-1], onward))

    def follow(self, trees: Iterable[Tree], subject: str) -> None:
        """Notes all that the trees can read from a sheet of the subject."""
        pending = [(list(trees), subject)]
        while pending:
            trees, subject = pending.pop()
            for name, home in (read for tree in nodes(trees, subject) for read in self.read(tree, subject)):
                if home not in self.subjects.setdefault(name, set()):
                    self.subjects[name].add(home)
                    fact = self.facts[name]
                    pending.append(([tree for part in ("formula", "origin", "share_of") if (tree := fact[part])], home))


def misplaced(trees: Iterable[Tree], subjects: Collection[str]) -> Iterator[str]:
    """The links and keys in the trees that none of the subjects that reach them has."""
    trees = list(trees)
    reached: dict[tuple[bool, str], set[str]] = {}
    for subject in subjects:
        for tree in nodes(trees, subject):
            if tree[0] in (*LINKED, "given"):
                reached.setdefault((tree[0] == "given", tree[1]), set()).add(subject)
    for (is_key, word), on in reached.items():
        yield (key_slip if is_key else link_slip)(word, on)
