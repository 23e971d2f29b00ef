"""Times the 43 specifications of Sfendourakis and Muni Toke beside one five-start fit by mpoints, and beside 43 separate fits.

    python3 bench/compare.py LOBSTER_DAY
"""

import sys
import tempfile
import time
from pathlib import Path

from beside_mpoints import five_start_fit, read_events
from harness import build, median_run, run


def main(hawkline: list[str], day: str) -> None:
    trades = [day, "--events", "trades", "--threads", 1, "--json"]
    ours = median_run(3, hawkline, "compare", *trades, "--set", "sfendourakis")
    print(f"The 43 specifications on {ours.output['events']:,} trades: {ours.cpu:.1f} s CPU", flush=True)

    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "day.csv"
        window = run(hawkline, "events", day, "--out", table, "--json").output["window"]
        events = read_events(table, "imbalance_state")
    start = time.process_time()
    five_start_fit(events, float(window["from"]), float(window["to"]))
    theirs = time.process_time() - start
    print(f"mpoints, ksd-I-1 on the day's {len(events[0]):,} events: {theirs:.1f} s CPU, {theirs / ours.cpu:.1f} times as much", flush=True)

    models = ours.output["models"]
    apart = [run(hawkline, "fit", *trades, "--model", model["model"]) for model in models]
    gaps = [model["logLikelihood"] - fit.output["fit"]["logLikelihood"] for model, fit in zip(models, apart)]
    print(
        f"Fitted apart: {sum(fit.cpu for fit in apart):.1f} s CPU. Compare's log-likelihood is within 0.01 of theirs for "
        f"{sum(abs(gap) < 0.01 for gap in gaps)}, and differs by {min(gaps):.2f} to {max(gaps):.2f}"
    )


if __name__ == "__main__":
    main(build("src/Hawkline.Cli"), sys.argv[1])
