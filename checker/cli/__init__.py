"""The command line. Each command's module is imported only when it runs, so that `--help` is quick."""

from checker.cli.frame import make_main

COMMANDS = {
    "Check a register": {
        "check": ("check:check", "Judge records, log the run and print the worst verdicts."),
        "import": ("importing:import_", "Store records. A changed record gets a new revision."),
    },
    "Reports": {
        "verify": ("verify:verify", "Check a signed report, or the ledger."),
    },
}
"""By section of the help: a command's name, its `module:function` in this package, and its line in the help."""

main = make_main(COMMANDS)
