"""The everyday jobs, as whole commands, on the troubled refinery."""

import shutil
from collections.abc import Iterator
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.measuring import Measure, Row, command, median
from benchmarks.readers import seconds_for, serving
from benchmarks.refinery import refinery
from benchmarks.sites import Register, write_json
from checker import api

FINDINGS = ("fail", "review", "incomplete")


def _counts(home: Path) -> tuple[int, int]:
    """Verdicts, and findings among them."""
    with api.Site(home) as site:
        counts = api.read_run(site).counts
    return sum(counts.values()), sum(counts[status] for status in FINDINGS)


def _first_check(folder: Path, name: str, site: Register, times: int) -> tuple[Measure, Path]:
    file, home = write_json(folder / f"{name}.json", site), folder / name

    def afresh() -> Measure:
        shutil.rmtree(home, ignore_errors=True)
        return command(home, "check", file)

    return median(afresh, times), home


def troubled_refinery(folder: Path) -> Iterator[Row]:
    """From the file to a verified report."""
    site = refinery()
    check, home = _first_check(folder, "refinery", site, 3)
    verdicts, findings = _counts(home)
    job = (
        f"Refinery: first `check` from the file, {verdicts:,} verdicts of which {findings / verdicts:.0%} are findings"
    )
    yield Row(job, "15 s, under 1 GB", str(check), check.seconds <= 15 and check.megabytes < 1000)

    def beside_check(job: str, took: Measure, times: float) -> Row:
        figure = f"{took}; {took.seconds / check.seconds:.2f} times the check"
        met = took.seconds <= min(times * check.seconds, 60) and took.megabytes < 1000
        return Row(f"Refinery: {job}", f"{times} times the check; under 60 s and 1 GB", figure, met)

    valve = next(each for each in site["devices"][1000:] if each["discharges_to"] != "atmosphere")
    change = write_json(folder / "change.json", {"devices": [valve | {"size": "4L6"}]})
    yield beside_check(
        "`moc` of one valve on a flare", median(lambda: command(home, "moc", change, codes=(0, 1))), 0.25
    )
    dossier = median(lambda: command(home, "report", "--tag", valve["tag"], "-o", folder / "dossier.pdf"))
    yield Row("Refinery: that valve's dossier, signed", "5 s", str(dossier), dossier.seconds <= 5)
    report = command(home, "report", "-o", folder / "site.pdf")
    yield beside_check("signed site report", report, 4)
    yield beside_check("`verify` of that report", command(home, "verify", folder / "site.pdf"), 1)

    _, sound = _first_check(folder, "sound", refinery(troubled=0.04), 1)
    calm = command(sound, "report", "-o", folder / "sound.pdf")
    more, longer = findings / _counts(sound)[1], report.seconds / calm.seconds
    figure = f"{calm}; {more:.1f} times the findings take {longer:.1f} times as long"
    yield Row("The signed report of a mostly sound refinery", "at most twice, for ten times", figure, longer <= 2)


def _listing_times(home: Path) -> tuple[float, float]:
    with serving(home) as (port, cookies):
        connection = HTTPConnection("127.0.0.1", port, timeout=60)
        # The service keeps the list once it has been asked for, so only its first view tells.
        seconds_for(connection, cookies, "/account")
        page = seconds_for(connection, cookies, "/findings")
    return median(lambda: command(home, "findings")).seconds, page


def long_history(folder: Path) -> Iterator[Row]:
    """Listing the findings of a site that has been edited and checked many times."""
    site, home, times = refinery(300), folder / "home", {}
    with api.Site(home, actor="engineer") as opened:
        api.check(opened, [write_json(folder / "site.json", site)])
        for run in range(2, 201):
            valve = site["devices"][run]
            valve["scenarios"][1]["required_flow"] = f"{100 + run} kg/h"
            api.check(opened, [write_json(folder / "edit.json", {"devices": [valve]})])
            if run in (20, 200):
                api.back_up(opened, folder / f"after-{run}")
                times[run] = _listing_times(folder / f"after-{run}")
    for place, job in enumerate(("`findings`", "The first view of the findings page")):
        early, late = times[20][place], times[200][place]
        figure = f"{early:.2f} s after 20 runs, {late:.2f} s after 200"
        yield Row(f"{job} of a refinery of 300 valves", "as after 20, within a quarter", figure, late <= 1.25 * early)
