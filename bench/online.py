"""The online filter's time for one update of msd-I-S2-3, in nanoseconds and in calls of a scalar exp().

Usage: python3 bench/online.py [LOBSTER_FOLDER]

Without a folder it uses the demo's simulated day. Each update is timed on its own, with the reading of the
intensities, and the median cost of the timer is taken off.
"""

import sys
import tempfile
from pathlib import Path

from harness import jobs, lobster_day, run, tool


def main() -> None:
    hawkline, bench = tool(), jobs()
    with tempfile.TemporaryDirectory() as scratch:
        folder = lobster_day(Path(scratch), sys.argv[1] if len(sys.argv) > 1 else None)
        messages, book = next(folder.glob("*_message_*.csv")), next(folder.glob("*_orderbook_*.csv"))
        model = Path(scratch) / "online.json"
        run(hawkline, "fit", messages, "--model", "msd-I-S2-3", "--out", model, "--json")
        times = run(bench, "online", model, messages, book).output
    timer, exp = times["timer"]["median"], times["exp"]
    print(f"One exp() takes {exp:.2f} ns, and the timer {timer:.0f} ns.\n")
    print("| update | updates | median, ns | in exp() calls | 99th percentile, ns | bytes allocated |\n|---|--:|--:|--:|--:|--:|")
    for name in ("event", "book"):
        each = times[name]
        median = each["median"] - timer
        print(f"| {name} | {each['updates']:,} | {median:.0f} | {median / exp:.1f} | {each['p99'] - timer:.0f} | {each['allocatedBytes']} |")


if __name__ == "__main__":
    main()
