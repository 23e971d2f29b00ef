"""How often the default search ends below the thorough one, over schemes, models and parts of some LOBSTER days.

    python3 bench/search.py LOBSTER_DAY...
"""

import sys

from harness import run, tool

FITS = [
    ("pressure", "std-3"), ("pressure", "ksd-I-1"), ("pressure", "ksd-S-2"), ("pressure", "msd-I-S2-3"), ("trades", "msd-I-S2-3"),
    ("trades", "ksd-I-1"), ("mid", "msd-I-2"), ("mid", "std-4"), ("level1-8", "std-1"),
]
PARTS = [(0, 1), (0, 0.45), (0.3, 0.8), (0.55, 1)]


def main() -> None:
    hawkline = tool()
    gaps, cpu = [], {"normal": 0.0, "thorough": 0.0}
    for day in sys.argv[1:]:
        window = run(hawkline, "events", day, "--json").output["window"]
        for part in PARTS:
            start, end = (round(window["from"] + share * (window["to"] - window["from"])) for share in part)
            for scheme, spec in FITS:
                values = {}
                for effort in cpu:
                    options = "--events", scheme, "--model", spec, "--from", start, "--to", end, "--search", effort, "--threads", 1
                    fit = run(hawkline, "fit", day, *options, "--json")
                    values[effort], cpu[effort] = fit.output["fit"]["logLikelihood"], cpu[effort] + fit.cpu
                gaps.append(values["thorough"] - values["normal"])
                if gaps[-1] > 0.1:
                    print(f"{day} [{start}, {end}) {scheme} {spec}: {gaps[-1]:.1f} below", flush=True)
    print(
        f"{sum(gap <= 1 for gap in gaps)} of {len(gaps)} default fits are within 1 of the thorough search, "
        f"which takes {cpu['thorough'] / cpu['normal']:.1f} times the CPU."
    )


if __name__ == "__main__":
    main()
