"""Options that several commands share."""

from pathlib import Path

import click

from rules.errors import BadInput

FILE = click.Path(path_type=Path, readable=False)
"""The functions beneath say what is wrong with a path, and all such faults at once."""

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI units.")
units_option = click.option(
    "--units",
    type=click.Choice(["si", "us"], case_sensitive=False),
    default="si",
    envvar="RELIEFCHECK_UNITS",
    help="Show SI or US customary units. [RELIEFCHECK_UNITS, or si]",
)
profile_option = click.option(
    "--profile", metavar="NAME|FILE", default="standard", help="standard (the default), norsok, or a TOML file."
)
mapping_option = click.option("--mapping", type=FILE, metavar="FILE", help="How to read a spreadsheet's columns.")
skip_bad_option = click.option("--skip-bad", is_flag=True, help="Take the sound records, and log the rest as skipped.")
pdf_option = click.option("--pdf", type=FILE, metavar="OUT", help="Also write the signed report.")


def check_pdf(pdf: Path | None) -> None:
    """Refuses, before anything is stored, a report that could not be written."""
    if pdf:
        from checker.issuing import check_destination

        if pdf.suffix.lower() != ".pdf":
            raise BadInput(f"The name after --pdf must end in .pdf: {pdf}")
        check_destination(pdf)
