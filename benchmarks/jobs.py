"""The measured jobs. Each takes an empty folder and gives its rows."""

import itertools
import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks import sites
from benchmarks.measuring import Measure, Row, command, median, seconds_of
from checker import api
from checker.intake import read_files
from rules.judging import Judge

_copies = itertools.count()


def stored(folder: Path, name: str, register: sites.Register) -> Path:
    """A home that holds the register and has not checked it."""
    command(folder / name, "import", sites.write_json(folder / f"{name}.json", register))
    return folder / name


def first_check(home: Path, times: int = 3) -> tuple[Measure, Path]:
    """The first `check`, each time on a fresh copy of the home; and the last of those copies."""
    copies = [shutil.copytree(home, home.with_name(f"copy-{next(_copies)}")) for _ in range(times)]
    fresh = iter(copies)
    return median(lambda: command(next(fresh), "check"), times), copies[-1]


def _verdicts(home: Path) -> int:
    with api.Site(home) as site:
        return sum(api.read_run(site).counts.values())


def _bytes(home: Path) -> int:
    return sum(file.stat().st_size for file in home.glob("ledger.db*"))


def gas_register(folder: Path) -> Iterator[Row]:
    """The first check against zen-engine, and what the ledger costs."""
    from benchmarks.thresholds import verdicts_a_second

    for valves in (3_000, 10_000):
        first, home = first_check(stored(folder, f"gas-{valves}", sites.gas_valves(valves)))
        count, size, yardstick = _verdicts(home), _bytes(home), verdicts_a_second()
        rate = count / first.seconds
        figure = f"{first}; {rate:,.0f} verdicts/s, {rate / yardstick:.2f} times zen-engine's {yardstick:,.0f}"
        yield Row(f"First `check` of {valves:,} stored gas valves", "zen-engine's rate", figure, rate >= yardstick)
    again = median(lambda: command(home, "check"))
    speed_up, growth = first.seconds / again.seconds, (_bytes(home) / size - 1) / 3
    figure = f"{speed_up:.1f} times ({again.seconds:.2f} s); {growth:.3%}"
    yield Row(
        "`check` of those with nothing changed",
        "5 times faster; the ledger grows under 1 %",
        figure,
        speed_up >= 5 and growth < 0.01,
    )
    yield Row(
        "Ledger size, records included", "under 300 bytes a verdict", f"{size / count:.0f} bytes", size / count < 300
    )
    rate = count / median(lambda: command(home, "verify")).seconds
    yield Row("`verify` of that ledger", "100,000 verdicts/s", f"{rate:,.0f} verdicts/s", rate >= 100_000)


def varied_sites(folder: Path) -> Iterator[Row]:
    """Growth from 1,000 to 10,000 devices, and single commands in the large site."""
    register = sites.varied_site(10_000)
    small, _ = first_check(stored(folder, "small", sites.varied_site(1_000)))
    large, home = first_check(stored(folder, "large", register))
    ratio = large.seconds / small.seconds
    figure = f"{ratio:.1f} times ({small.seconds:.2f} s, then {large})"
    yield Row(
        "First `check` of a varied site: 1,000, then 10,000 devices",
        "at most 12 times; under 1 GB",
        figure,
        ratio <= 12 and large.megabytes < 1000,
    )
    alone, on_flare = (
        next(
            d for d in register["devices"][5000:] if _is_plain_gas(d) and (d["discharges_to"] == "atmosphere") == vents
        )
        for vents in (True, False)
    )
    steam = next(d for d in register["devices"][5000:] if d.get("scenarios", [{}])[0].get("fluid") == "steam")
    change = sites.write_json(folder / "change.json", {"devices": [on_flare | {"size": "3K4"}]})
    for job, limit, arguments in (
        ("`--help`", 0.3, ["--help"]),
        ("`explain` a gas valve in the large site, with advice", 1, ["explain", alone["tag"]]),
        ("`explain` one on a flare", 1, ["explain", on_flare["tag"]]),
        ("`moc` of one valve on a flare in the large site", 2, ["moc", change]),
        ("That valve's dossier, signed", 4, ["report", "--tag", on_flare["tag"], "-o", folder / "dossier.pdf"]),
        ("`explain` a steam valve", 1, ["explain", steam["tag"]]),
        ("That steam valve's dossier, signed", 4, ["report", "--tag", steam["tag"], "-o", folder / "steam.pdf"]),
    ):
        seconds = median(lambda: command(home, *arguments, codes=(0, 1) if "moc" in arguments else (0,))).seconds  # noqa: B023
        yield Row(job, f"under {limit} s", f"{seconds:.2f} s", seconds < limit)


def _is_plain_gas(device: sites.Typed) -> bool:
    fluid = device.get("scenarios", [{}])[0].get("fluid")
    return isinstance(fluid, dict) and fluid["phase"] == "gas"


def calculations(folder: Path) -> Iterator[Row]:
    """The physics alone, and the flare network as a whole command."""
    judge = Judge()
    valves = read_files([sites.write_json(folder / "valves.json", sites.gas_valves(1_000))]).records
    each = seconds_of(lambda: judge.judge(valves), 5)
    yield Row("Calculation of a gas valve and scenario, all rules", "under 1 ms", f"{each:.2f} ms", each < 1)
    demo = read_files([Path(__file__).parent.parent / "fixtures" / "plant.yaml"]).records
    cooler, disk = (next(record for record in demo if record["tag"] == tag) for tag in ("E-401", "PSE-401"))
    # Each run has another pressure, so that none finds the curves of the one before.
    coolers = (cooler | {"tubes": cooler["tubes"] | {"pressure": {"gauge": bar * 1e5}}} for bar in itertools.count(170))
    judge.judge([next(coolers), disk])
    took = seconds_of(lambda: judge.judge([next(coolers), disk]))
    yield Row("The ethylene cooler, once CoolProp is loaded", "under 1 s", f"{took:.2f} s", took < 1)
    flare, _ = first_check(stored(folder, "flare", sites.network(1_000, 300, 10)))
    yield Row("`check` of 1,000 valves on 300 headers, 10 events", "under 10 s", str(flare), flare.seconds < 10)
    chain = command(folder / "chain", "check", sites.write_json(folder / "chain.json", sites.chain(2_000)))
    yield Row(
        "`check` of a chain of 2,000 headers",
        "no overflow of the stack",
        str(chain),
        _verdicts(folder / "chain") > 2_000,
    )


def spreadsheets(folder: Path) -> Iterator[Row]:
    """Reading flat registers."""
    for form in ("xlsx", "csv"):
        small, large = (
            command(folder / "home", "import", "--dry-run", sites.write_sheet(folder / f"{rows}.{form}", rows))
            for rows in (2_000, 20_000)
        )
        ratio = large.seconds / small.seconds
        met = large.seconds < 10 and large.megabytes < 500 and ratio <= 10
        figure = f"{large}; {ratio:.1f} times that of 2,000"
        yield Row(f"Reading 20,000 rows of {form}", "under 10 s and 500 MB; in proportion", figure, met)
