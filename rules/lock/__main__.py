import argparse
import json
import sys

from rules.lock import LOCK, changed, current, locked

parser = argparse.ArgumentParser(prog="python -m rules.lock", description="Adds new versions to the lock file.")
parser.add_argument(
    "--same-results", nargs="+", default=[], metavar="SOLVER@N", help="solvers that were only rearranged"
)
rearranged = parser.parse_args().same_results

pins, lock = current(), locked()
if refused := [name for name in changed(pins, lock) if name not in rearranged or name not in pins["solvers"]]:
    sys.exit(f"Changed without a new version: {', '.join(refused)}")
LOCK.write_text(
    json.dumps({kind: lock[kind] | pins[kind] for kind in pins}, indent=1, sort_keys=True) + "\n", encoding="utf-8"
)
