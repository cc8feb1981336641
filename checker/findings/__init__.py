"""Findings: verdicts of `fail`, `review` or `incomplete`, followed from run to run, assigned and accepted.

Only what people do is logged here. That a finding opened or closed, or that an acceptance lapsed, follows from the
logged revisions and results, so no command can forget to note it.
"""
