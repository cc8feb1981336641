"""Works out the dimension of a formula, and finds the sums and comparisons of unlike quantities in it."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from rules.engine.definitions import Definitions
from rules.engine.formula import Tree, branches
from rules.engine.printing import Notation

DERIVED = {
    "1": "",
    "Hz": "1/s",
    "N": "kg m/s2",
    "Pa": "N/m2",
    "J": "N m",
    "W": "J/s",
}
"""Any other word is a base unit of its own, so `bar` or `mm` agrees with nothing in SI."""
COMPARED = ("le", "lt", "ge", "gt", "eq", "ne")
NAMED = ("m2", "m3", "Pa", "N", "W", "J", "Hz", "m/s", "kg/s", "kg/m3", "Pa s", "N/m", "J/kg", "kg/(m2 s)")


class Dimension(NamedTuple):
    """The power of each base unit. A pressure level also has its `reference`: `g` or `a`."""

    powers: frozenset[tuple[str, float]] = frozenset()
    reference: str = ""

    def times(self, other: "Dimension", exponent: float = 1) -> "Dimension":
        """The product with a power of another."""
        powers = dict(self.powers)
        for base, power in other.powers:
            powers[base] = round(powers.get(base, 0) + exponent * power, 6)
        return Dimension(frozenset(item for item in powers.items() if item[1]))

    def agrees(self, other: "Dimension") -> bool:
        """Whether the two may be compared."""
        return self.powers == other.powers and {self.reference, other.reference} != {"g", "a"}

    def __str__(self) -> str:
        if not self.powers:
            return "a pure number"
        name = next((unit for unit in NAMED if dimension_of(unit).powers == self.powers), "")
        spelled = " ".join(base if power == 1 else f"{base}^{power:g}" for base, power in sorted(self.powers))
        return f"in {name or spelled}" + (f"({self.reference})" if self.reference else "")


RATIO = Dimension()


def dimension_of(unit: str) -> Dimension:
    """The dimension of a unit that is written like `kg/(m2 s)` or `Pa(g)`."""
    if unit in ("Pa(g)", "Pa(a)"):
        return dimension_of("Pa")._replace(reference=unit[3])
    dimension = RATIO
    for position, part in enumerate(unit.removesuffix("(A)").split("/")):
        for word, power in re.findall(r"([^\s()*·^\d]+|1)\^?(\d*)", part):
            base = dimension_of(DERIVED[word]) if word in DERIVED else Dimension(frozenset({(word, 1)}))
            dimension = dimension.times(base, int(power or 1) * (-1 if position else 1))
    return dimension


class Number:
    """A bare number. As a factor it has no dimension; added to a quantity or compared with one, it has that one's."""


NUMBER = Number()
Found = Dimension | Number | None
"""None where nothing declares the dimension, as for text, a solver's answer or a logarithm."""


class Dimensions:
    """Gives the dimensions of trees, and keeps in `clashes` a sentence for each pair of unlike quantities met."""

    def __init__(self, definitions: Definitions, *, in_fact: bool = False) -> None:
        """A fact states its unit, so within one a branch with a coefficient may be an empirical formula."""
        self.definitions, self.in_fact = definitions, in_fact
        self.clashes: list[str] = []

    def __call__(self, tree: Tree) -> Found:
        """The tree's dimension."""
        operation = tree[0]
        if operation == "const":
            if len(tree) > 2:
                return dimension_of(tree[3])
            return NUMBER if type(tree[1]) in (int, float) else None
        if operation in ("fact", "each", "one", "setting", "item"):
            unit = self._declared(tree)
            return dimension_of(unit) if unit else None
        if operation == "known":
            return None
        parts = branches(tree)
        if operation in ("add", "sub"):
            # An atmosphere turns gauge into absolute, and two levels differ by neither.
            found = self._alike(parts, "is added to or taken from", any_reference=True)
            return found._replace(reference="") if isinstance(found, Dimension) else found
        if operation in COMPARED:
            self._alike(parts, "is compared with")
            return None
        if operation in ("min", "max"):
            return self._alike(parts, "is compared with", are_branches=True)
        if operation == "when":
            self(parts.pop(0))
        if operation in ("when", "first", "by"):
            return self._alike(parts, "stands in for", are_branches=True)
        return _combined(tree, [self(part) for part in parts])

    def _declared(self, tree: Tree) -> str:
        facts = self.definitions["facts"]
        if tree[0] == "setting":
            return str(self.definitions["settings"][tree[1]]["unit"])
        if tree[0] != "item":
            return str(facts[tree[-1]]["unit"]) if tree[-1] in facts else ""
        self(table := tree[1])
        while table[0] in ("fact", "one") and facts.get(table[-1], {}).get("formula"):
            if (table := facts[table[-1]]["formula"])[0] == "one":
                break
        answer: dict[Any, list[str]] = self.definitions["solvers"][table[1]]["answer"] if table[0] == "call" else {}
        return answer.get(tree[2][1], ["", ""])[1]

    def _alike(
        self, parts: Sequence[Tree], verb: str, *, any_reference: bool = False, are_branches: bool = False
    ) -> Found:
        found = [(part, self(part)) for part in parts]
        if are_branches and self.in_fact and len({d.powers for _, d in found if isinstance(d, Dimension)}) > 1:
            found = [(part, None if has_coefficient(part) else dimension) for part, dimension in found]
        declared = [(part, dimension) for part, dimension in found if isinstance(dimension, Dimension)]
        if not declared:
            return NUMBER if all(dimension is NUMBER for _, dimension in found) else None
        leading, dimension = declared[0]
        for part, other in declared[1:]:
            if not (dimension.powers == other.powers if any_reference else dimension.agrees(other)):
                self.clashes.append(f"{self.named(leading)}, {dimension}, {verb} {self.named(part)}, {other}")
        return dimension if all(other == dimension for _, other in declared) else dimension._replace(reference="")

    def named(self, tree: Tree) -> str:
        """A fact by its name, and anything else in symbols."""
        if tree[0] in ("fact", "setting", "each", "one"):
            return str(tree[-1])
        return textwrap.shorten(Notation(self.definitions)(tree), 80, placeholder=" …")


def _combined(tree: Tree, found: list[Found]) -> Found:
    operation = tree[0]
    if operation == "count":
        return RATIO
    if operation in ("neg", "abs", "sum"):
        return found[0]
    if operation not in ("mul", "div", "sqrt", "pow") or None in found:
        return None
    if all(part is NUMBER for part in found):
        return NUMBER
    left, right = (part if isinstance(part, Dimension) else RATIO for part in (found[0], found[-1]))
    if operation == "sqrt":
        return RATIO.times(left, 0.5)
    if operation == "pow":
        return RATIO.times(left, tree[2][1]) if tree[2][0] == "const" else None if left.powers else RATIO
    if not right.powers or (operation == "mul" and not left.powers):
        return left if left.powers else right
    return left.times(right, 1 if operation == "mul" else -1)


def has_coefficient(tree: Tree) -> bool:
    """Whether a bare number, which may hide a unit, scales the formula's result."""
    parts = branches(tree)[tree[0] == "when" :]
    factors = parts if tree[0] in ("mul", "div") else []
    return any(part[0] == "const" and len(part) == 2 for part in factors) or any(map(has_coefficient, parts))
