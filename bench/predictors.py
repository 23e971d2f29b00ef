"""Sets the papers' models, the newer ones and auto side by side, on the three real samples of docs/findings.md.

    python3 bench/predictors.py [--only TEXT]

HAWKLINE_DATA names the folder of the data. Each cell is the log-likelihood for each test event. The last columns are for the first
sample: the largest KS statistic in and out of sample, and the fit's CPU seconds on one thread.
"""

import argparse
import os
import tempfile
from pathlib import Path

from harness import run, tool

BOOK = "imbalance,spread,bid_size,ask_size,size"

# The input, and the time at which the test window starts.
SAMPLES = [
    ("lobster/amzn-day", "14:00"),
    ("lobster/aapl-hour", "10:10"),
    ("databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst", "23:40"),
]

SPECS = [
    "std-1",
    "msd-I-S1-3",
    "ksd-kind-msd-5",
    "msd-I-S1-3 link=softplus",
    f"kernel=none factor=history({BOOK})",
    f"kernel=none factor=neural({BOOK})",
    "auto",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="")
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.json"
        for spec in (spec for spec in SPECS if only in spec):
            cells: list[str] = []
            details: list[str] = []
            for name, split in SAMPLES:
                data = Path(os.environ["HAWKLINE_DATA"]) / name
                fit = run(tool(), "fit", data, "--model", spec, "--to", split, "--threads", 1, "--out", model, "--json")
                test = run(tool(), "score", model, data, "--from", split, "--json").output
                cells.append("forbids an event" if test["logLikelihood"] is None else f"{test['logLikelihood'] / test['events']:.3f}")
                if not details:
                    fitted = run(tool(), "score", model, data, "--to", split, "--json").output
                    details = [f"{max(each['ks']['statistic'] for each in score['types']):.3f}" for score in (fitted, test)]
                    details.append(f"{fit.cpu:.1f}")
            print("|", " | ".join([f"`{spec}`", *cells, *details]), "|", flush=True)


if __name__ == "__main__":
    main()
