"""Runs Hawkline beside whichever of mpoints, tick and aslsd are installed, on the same data and one thread. Needs Linux and numpy.

Prints a row for each job: both CPU times, their ratio, and the objective that each reached.
"""

import argparse
import importlib
import importlib.util
import os
import tempfile
from pathlib import Path

from harness import lobster_day

PEERS = ["mpoints", "tick", "aslsd"]


def ratio(times: float) -> str:
    return f"{times:,.0f}" if times >= 10 else f"{times:.2g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", metavar="PART", help="a peer, or one of its parts, such as tick.cumulants; by default all")
    parser.add_argument("--day", help="a LOBSTER day; by default the demo's simulated one")
    given = parser.parse_args()
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    print("| job | peer, s | Hawkline, s | times faster | objective | peer's | Hawkline's |\n|---|--:|--:|--:|---|--:|--:|")
    unknown = set(given.only)
    with tempfile.TemporaryDirectory() as scratch:
        day = lobster_day(Path(scratch), given.day)
        for peer in PEERS:
            if importlib.util.find_spec(peer) is None:
                print(f"| {peer} is not installed | | | | | | |")
                continue
            for part in importlib.import_module(f"beside_{peer}").PARTS:
                names = {peer, f"{peer}.{part.__name__}"}
                unknown -= names
                for job, theirs, ours, *objective in part(Path(scratch), day) if not given.only or names & set(given.only) else ():
                    cells = [f"{peer}: {job}", f"{theirs:.3g}", f"{ours:.3g}", ratio(theirs / ours), *(objective or ["", "", ""])]
                    print(f"| {' | '.join(cells)} |", flush=True)
    if unknown:
        raise SystemExit(f"No installed peer has the part {', '.join(sorted(unknown))}.")


if __name__ == "__main__":
    main()
