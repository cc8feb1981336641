import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks import fluid_jobs, jobs, load_jobs, readers, refinery_jobs

JOBS = [
    refinery_jobs.troubled_refinery,
    refinery_jobs.long_history,
    jobs.gas_register,
    jobs.varied_sites,
    jobs.calculations,
    load_jobs.computed_loads,
    fluid_jobs.real_fluids,
    jobs.spreadsheets,
    readers.service_pages,
]
PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
START, END = "<!-- measured -->", "<!-- end -->"

parser = argparse.ArgumentParser(
    prog="python -m benchmarks", description="With no job named, rewrites the manual's table."
)
parser.add_argument("names", nargs="*", metavar="JOB", help=", ".join(job.__name__ for job in JOBS))
names = parser.parse_args().names
if unknown := set(names) - {job.__name__ for job in JOBS}:
    parser.error(f"no such job: {', '.join(unknown)}")

lines = [
    f"On {os.cpu_count()} cores ({platform.machine()}), {platform.system()}, Python {platform.python_version()}.",
    "",
    "| Job | Measured |",
    "|---|---|",
]
for job in JOBS:
    if not names or job.__name__ in names:
        with tempfile.TemporaryDirectory() as folder:
            for row in job(Path(folder)):
                lines.append(f"| {row.job} | {row.measured} |")
                print(f"{row.job}: {row.measured} [{'met' if row.met else 'NOT MET'}: {row.target}]", flush=True)
if not names:
    page = PAGE.read_text(encoding="utf-8")
    PAGE.write_text("\n".join([page[: page.index(START)] + START, *lines, page[page.index(END) :]]), encoding="utf-8")
