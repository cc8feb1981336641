"""The formula engine. One expression tree is computed, printed and fingerprinted.

This module exports the vocabulary in which facts and rules are written.
"""

from rules.engine.fact import Assumption, Fact, Limit, PipeFact, solver
from rules.engine.formula import (
    PI,
    Formula,
    absolute,
    by_subject,
    constant,
    count,
    each,
    exp,
    first,
    given,
    known,
    largest,
    ln,
    log10,
    missing,
    one,
    out_of_range,
    smallest,
    sqrt,
    text,
    total,
    when,
)
from rules.engine.rule import Case, Check, Rule

__all__ = [
    "PI",
    "Assumption",
    "Case",
    "Check",
    "Fact",
    "Formula",
    "Limit",
    "PipeFact",
    "Rule",
    "absolute",
    "by_subject",
    "constant",
    "count",
    "each",
    "exp",
    "first",
    "given",
    "known",
    "largest",
    "ln",
    "log10",
    "missing",
    "one",
    "out_of_range",
    "smallest",
    "solver",
    "sqrt",
    "text",
    "total",
    "when",
]
