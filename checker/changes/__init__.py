"""Management of change: judging a change without applying it, and taking it through proposal and approval."""
