"""The latency of one prediction, from the update to the finished row, for a horizon of one second.

Usage: python3 bench/predict.py [LOBSTER_FOLDER]

Without a folder it uses the demo's simulated day. Each model is fitted up to 14:00, and 3,000 later events are timed one by one.
"""

import sys
import tempfile
from pathlib import Path

from harness import jobs, lobster_day, run, tool

MODELS = [("msd-I-S1-3", "pressure"), ("std-2", "level1"), ("market", "orders")]


def main() -> None:
    hawkline, bench = tool(), jobs()
    print("| model | events | median, µs | 99th percentile, µs |\n|---|---|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = lobster_day(Path(scratch), sys.argv[1] if len(sys.argv) > 1 else None)
        model = Path(scratch) / "model.json"
        for spec, scheme in MODELS:
            run(hawkline, "fit", folder, "--model", spec, "--events", scheme, "--to", "14:00", "--out", model, "--json")
            times = run(bench, "predict", model, folder).output
            print(f"| `{spec}` | `{scheme}` | {times['median']:.0f} | {times['p99']:.0f} |")


if __name__ == "__main__":
    main()
