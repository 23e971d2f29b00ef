"""Fits every method and family to real data, and sets the results beside those of another build.

    HAWKLINE=OLD_TOOL python3 bench/golden.py --save before.json
    python3 bench/golden.py --against before.json [--only TEXT]

HAWKLINE_DATA names the folder of the data. The run fails if a log-likelihood has fallen by more than 0.1.
"""

import argparse
import json
import os
from pathlib import Path

from harness import median_run, tool

LARGEST_FALL = 0.1

INPUTS = {
    "amzn": "lobster/amzn-day",
    "aapl": "lobster/aapl-hour",
    "esh4": "databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst",
    "mbp1": "databento/futures_mbp-1_2024-07-01T23-58_2024-07-02T00-02.dbn.zst",
    "malaria": "malaria.csv",
}

# The input, the scheme, the spec, and further options.
FITS = [
    ("amzn", "pressure", "msd-I-S1-3", ""),
    ("amzn", "pressure", "std-3", ""),
    ("amzn", "pressure", "ksd-I-1", ""),
    ("amzn", "pressure", "qr-2", "--se sandwich"),
    ("amzn", "pressure", "kernel=2*exp(decay=shared) baseline=state(spread_state)", ""),
    ("amzn", "trades", "kernel=exp(decay=10,weight=0.05)+2*exp(decay=per-target) factor=table(imbalance_state)", ""),
    ("amzn", "trades", "ksd-S-2", "--search thorough"),
    ("amzn", "level1", "kernel=grid(exp,4,100us,10s,log)", ""),
    ("aapl", "pressure", "msd-I-S2-3", ""),
    ("aapl", "level1-8", "std-1", ""),
    ("aapl", "level1-8", "msd-I-2", ""),
    ("esh4", "pressure", "msd-I-S1-3", ""),
    ("esh4", "trades", "ksd-I-2", ""),
    ("amzn", "trades", "msd-I-2", "--method em"),
    ("aapl", "pressure", "std-2", "--method em"),
    ("amzn", "trades", "kernel=powerlaw", ""),
    ("amzn", "trades", "kernel=gamma factor=exp(imbalance)", ""),
    ("amzn", "trades", "kernel=gauss+exp", "--se sandwich"),
    ("amzn", "trades", "kernel=rayleigh+exp(delay=fit)", ""),
    ("amzn", "trades", "kernel=uniform", ""),
    ("amzn", "trades", "kernel=truncated-powerlaw", ""),
    ("mbp1", "pressure", "kernel=triangular", ""),
    ("mbp1", "pressure", "kernel=triangular factor=exp(imbalance)", ""),
    ("amzn", "trades", "kernel=2*exp baseline=steps(30m)", ""),
    ("amzn", "trades", "kernel=2*exp baseline=cosine", ""),
    ("aapl", "trades", "kernel=exp baseline=cosine(period=10m)", ""),
    ("aapl", "trades", "kernel=2*exp(decay=shared) baseline=linear", ""),
    ("amzn", "trades", "kernel=2*exp marks=perceptron(size)", ""),
    ("aapl", "pressure", "kernel=exp marks=categorical(kind)", ""),
    ("aapl", "trades", "kernel=powerlaw factor=table(imbalance_state)", ""),
    ("aapl", "trades", "kernel=exp kernel-state=spread_state factor=bins(imbalance)", ""),
    ("aapl", "trades", "kernel=exp baseline=steps(20m) factor=linear(imbalance,spread)", ""),
    ("aapl", "trades", "kernel=rayleigh factor=positive(spread,duration90)", ""),
    ("amzn", "mid", "price-semi", ""),
    ("aapl", "mid", "price-mtlh", ""),
    ("malaria", None, "kernel=rayleigh(delay=fit) baseline=steps(100)", "--time-column time_jitter"),
    ("amzn", "pressure", "std-1 link=relu", ""),
    ("amzn", "pressure", "std-3 link=relu", ""),
    ("amzn", "pressure", "msd-I-S1-3 link=relu", ""),
    ("aapl", "pressure", "std-1 link=softplus", ""),
    ("esh4", "pressure", "msd-I-S1-3 link=softplus", ""),
    ("aapl", "level1-8", "kernel=grid(exp,4,100us,1s,log) link=softplus(0.02)", ""),
    ("aapl", "trades", "kernel=exp kernel-state=spread_state factor=bins(imbalance) link=relu", ""),
    ("aapl", "trades", "kernel=grid(gauss,6,100us,10s,log) link=relu", ""),
    ("amzn", "trades", "book-0", ""),
    ("amzn", "trades", "book-2", ""),
    ("esh4", "trades", "book-1", "--se sandwich"),
    ("amzn", "trades", "book-linear-1", ""),
    ("aapl", "trades", "kernel=2*exp factor=positive(spread,duration90)", ""),
    ("amzn", "trades", "book-1", "--method alternating"),
    ("aapl", "trades", "book-2", "--method alternating --max-coefficient auto"),
    ("amzn", "trades", "book-linear-2", "--method alternating"),
    ("amzn", "trades", "book-1", "--method alternating --to-maximum --increasing spread_bp"),
    ("amzn", "pressure", "std-2", "--method ls"),
    ("aapl", "level1-8", "kernel=2*exp(decay=shared)", "--method ls"),
    ("amzn", "trades", "kernel=exp baseline=cosine marks=perceptron(size)", "--method ls"),
    ("amzn", "mid", "kernel=grid(gauss,6,100us,10s,log) baseline=steps(30m)", "--method ls"),
    ("amzn", "trades", "std-1", "--method aslsd"),
    ("aapl", "trades", "kernel=powerlaw baseline=linear", "--method aslsd"),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--save", type=Path)
    parser.add_argument("--against", type=Path)
    parser.add_argument("--only", default="")
    parser.add_argument("--repeats", type=int, default=1)
    given = parser.parse_args()
    before: dict[str, dict[str, float]] = json.loads(given.against.read_text()) if given.against else {}
    results: dict[str, dict[str, float]] = {}
    for data, scheme, spec, options in FITS:
        name = " ".join(word for word in (data, scheme, spec, options) if word)
        if given.only not in name:
            continue
        path = Path(os.environ["HAWKLINE_DATA"]) / INPUTS[data]
        arguments = [path, *(["--events", scheme] if scheme else []), "--model", spec, *options.split(), "--threads", 1, "--json"]
        run = median_run(given.repeats, tool(), "fit", *arguments)
        now = results[name] = {"logLikelihood": run.output["fit"]["logLikelihood"], "cpu": run.cpu}
        old = before.get(name, now)
        change = now["logLikelihood"] - old["logLikelihood"]
        print(f"{now['logLikelihood']:12.2f} {change:+8.2f} {run.cpu:6.2f} s {run.cpu / old['cpu']:5.2f}x  {name}", flush=True)
    if given.save:
        given.save.write_text(json.dumps(results, indent=2))
    falls = {name: before[name]["logLikelihood"] - results[name]["logLikelihood"] for name in results.keys() & before}
    if fallen := [name for name, fall in falls.items() if fall > LARGEST_FALL]:
        raise SystemExit("These fell: " + "; ".join(sorted(fallen)))


if __name__ == "__main__":
    main()
