"""Runs: judging the register, logging the results, and reading them back."""
