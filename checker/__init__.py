"""Intake, the register and its ledger, runs, changes, the command line and the web service."""
