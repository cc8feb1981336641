"""The logged runs that used a version of a rule that has since been corrected."""

from checker.ledger import bodies
from checker.site import Site
from reports.corrections import Correction, corrections_since
from rules.catalogue import definitions


def corrected_runs(site: Site) -> list[Correction]:
    """By rule, each correction since the version that some runs had."""
    runs_under: dict[int, list[int]] = {}
    runs_with: dict[tuple[str, int], list[int]] = {}
    with site.reading():
        for run in site.entries(bodies.RUN):
            runs_under.setdefault(run.body["definitions"], []).append(int(run.subject))
        for logged in site.ledger.read(runs_under):
            for name, rule in logged.body["rules"].items():
                runs_with.setdefault((name, rule["version"]), []).extend(runs_under[logged.number])
    installed = definitions()["rules"]
    return [each for used, runs in sorted(runs_with.items()) for each in corrections_since(*used, installed, runs=runs)]
