"""Checks the statistics on seeded simulations of the papers' designs.

    python3 bench/inference.py [coverage] [size] [aic] [em]
"""

import statistics
import sys

from harness import MODELS, build, run

SAMPLES = 200
FACTOR = "factor=exp(x1,x2)"
DESIGNS = [("exp-factor-1", 10_000, f"kernel=exp {FACTOR}"), ("exp-1d", 5_000, "std-1")]


def coverage(jobs: list[str]) -> None:
    for name, length, spec in DESIGNS:
        found = run(jobs, "coverage", MODELS / f"{name}.json", length, SAMPLES, spec).output
        for kind in ("observed", "sandwich"):
            shares = found[kind]
            print(
                f"{name}, {found['events']:,.0f} events, {kind}: 95% intervals cover {statistics.mean(shares):.1%}; "
                f"its {len(shares)} parameters range from {min(shares):.1%} to {max(shares):.1%}"
            )


def size(jobs: list[str]) -> None:
    """The truth depends on x1 and x2 alike, so a model of either alone is equally far from it."""
    specs = [f"kernel=exp factor=exp({column})" for column in ("x1", "x2")]
    z = run(jobs, "contest", MODELS / "exp-factor-1.json", 4_000, SAMPLES, 2_000, *specs).output["z"]
    print(
        f"Out-of-sample test at 5%, of {len(z)}: {sum(each > 1.645 for each in z)} above, {sum(each < -1.645 for each in z)} below, "
        f"{sum(abs(each) > 1.96 for each in z)} two-sided; mean {statistics.mean(z):.2f}, deviation {statistics.stdev(z):.2f}"
    )


def aic(jobs: list[str]) -> None:
    specs = [f"kernel={terms}*exp {FACTOR}" for terms in range(1, 6)]
    found = run(jobs, "contest", MODELS / "exp-factor-3.json", 5_000, 120, 0, *specs).output
    for criterion in ("aic", "bic"):
        print(f"{criterion.upper()} on exp-factor-3 at T = 5,000, for one to five terms:", *map(found[criterion].count, specs))


def em(jobs: list[str]) -> None:
    for length, samples in ((600, 120), (60_000, 4)):
        found = run(jobs, "em", MODELS / "exp-factor-1.json", length, samples, f"kernel=exp {FACTOR}").output
        print(
            f"EM on {found['events']:,.0f} events: median {statistics.median(found['seconds']):.3f} s, most {max(found['seconds']):.3f} s; "
            f"{found['converged']} of {samples} converged, {sum(abs(gap) < 0.001 for gap in found['gaps'])} within 0.001 of the "
            f"direct fit's log-likelihood; gaps from {min(found['gaps']):.3g} to {max(found['gaps']):.3g}"
        )


if __name__ == "__main__":
    studies, command = {study.__name__: study for study in (coverage, size, aic, em)}, build("bench/Hawkline.Bench")
    for chosen in sys.argv[1:] or studies:
        studies[chosen](command)
