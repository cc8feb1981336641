"""The command line. Each command's module is imported only when it runs, so that `--help` is quick."""

from checker.cli.frame import make_main

COMMANDS = {
    "Check a register": {
        "init": ("init:init", "Write an example register to start from."),
        "check": ("check:check", "Judge records, log the run and print the gravest concerns."),
        "concerns": ("changing.concerns:concerns", "List, assign or accept concerns: findings grouped by cause."),
        "import": ("importing:import_", "Take new and edited records into the register."),
        "missing": ("missing:missing", "List the inputs to collect next."),
        "enter": ("changing.entering:enter", "Fill in missing values, with their source and no proposal."),
        "skipped": ("importing:skipped", "List the rows that imports left out."),
        "history": ("history:history", "Show how a record and its verdicts have changed."),
    },
    "Protected equipment": {
        "draft-equipment": ("equipment:draft_equipment", "Draft equipment records from what the devices protect."),
        "causes": ("equipment:causes", "Show an item's cause checklist, or copy that of a like item."),
    },
    "Tests and documents": {
        "record-test": ("device_tests:record_test", "Record a test of a relief device."),
        "tests-due": ("device_tests:tests_due", "List when each device's next test falls due."),
        "attach": ("documents:attach", "Attach files to a record, a test, a proposal or an acceptance."),
        "documents": ("documents:documents", "List, save or withdraw the attached files."),
    },
    "Spreadsheets": {
        "template": ("spreadsheets:template", "Write an empty workbook to fill in."),
        "export": ("spreadsheets:export", "Write the register as a workbook, YAML or JSON."),
    },
    "Reports": {
        "report": ("report:report", "Write a logged run as a signed PDF, as HTML or as a workbook."),
        "countersign": ("report:countersign", "Log that you have checked or approved a run."),
        "explain": ("explain:explain", "Show how a verdict was worked out, step by step."),
        "rules": ("rules:rules", "List the rules, or describe one."),
        "verify": ("verify:verify", "Check a signed report, or the ledger."),
    },
    "Changes and findings": {
        "moc": ("changing.moc:moc", "Judge a change, on its neighbours too, without applying it."),
        "propose": ("changing.moc:propose", "Save a change as a numbered proposal."),
        "proposals": ("changing.proposals:proposals", "List, approve or reject proposals; end temporary changes."),
        "retire": ("changing.moc:retire", "Take equipment out of service. Its history stays."),
        "policy": ("changing.policy:policy", "Set the profile, and what changes and sign-offs require."),
        "remedy": ("remedy:remedy", "Find remedies for findings, and passes that rest on estimates."),
        "findings": ("changing.findings:findings", "List, assign or accept findings."),
        "revalidation": ("changing.revalidation:revalidation", "Show what is due, or sign off the site or a unit."),
        "as-of": ("changing.revalidation:as_of", "Show how the site stood on a past day."),
    },
    "The service": {
        "serve": ("serve:serve", "Serve the site in the browser, with an API."),
    },
    "The ledger": {
        "runs": ("history:runs", "List the logged runs."),
        "log": ("history:log", "List who did what and when."),
        "identity": ("ledger:identity", "Show or replace the signing identity."),
        "backup": ("ledger:backup", "Copy the ledger and the signing identity into a new folder."),
        "move-ledger": ("ledger:move_ledger", "Move the ledger to PostgreSQL."),
        "reindex": ("ledger:reindex", "Rebuild the ledger's indexes."),
    },
}
"""By section of the help: a command's name, its `module:function` in this package, and its line in the help."""

main = make_main(COMMANDS)
