"""The market model on one input: the time to fit it, its long runs, its speed beside a Poisson book, and its bands for the mid.

Usage: python3 bench/market.py [INPUT END_OF_FIT [RUNS [PATHS]]]

Without an input it uses the demo's simulated day, fitted to 14:00. Each of the RUNS (100) starts from the real book at the end of the
fit, and is as long as the whole input. After the fit, PATHS (100) start from the real book every 20 seconds.
"""

import random
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from harness import jobs, lobster_day, run, tool

Json = dict[str, Any]


def ratios(totals: Json, real: Json, types: list[str]) -> dict[str, float]:
    """Simulated over real, for each kind's rate and for the means of the book."""
    scale = real["seconds"] / totals["seconds"]
    rates = {name: made * scale / seen for name, made, seen in zip(types, totals["counts"], real["counts"], strict=True) if seen}
    return rates | {name: totals[name] / real[name] for name in ("spread", "queue", "volume")}


def speed(result: Json) -> float:
    return float(statistics.median(each["messages"] / each["cpu"] for each in result["runs"]))


def print_runs(result: Json) -> None:
    runs = result["runs"]
    table = [ratios(each, result["observed"], result["types"]) for each in runs]
    print("| simulated over real | mean | lowest run | highest run | runs within 25% (spread: 15%) |\n|---|--:|--:|--:|--:|")
    for name in table[0]:
        values = [row[name] for row in table]
        within = sum(abs(value - 1) <= (0.15 if name == "spread" else 0.25) for value in values)
        print(f"| {name} | {statistics.fmean(values):.2f} | {min(values):.2f} | {max(values):.2f} | {within} |")
    worst = {key: max(each[key] for each in runs) for key in ("crossed", "widestSpread", "longestWait", "allocatedBytes")}
    moves = [each["move"] for each in runs]
    print(f"\nThe most in any run: {worst}.")
    print(f"The mid's move over a run, in ticks: mean {statistics.fmean(moves):.0f}, standard deviation {statistics.pstdev(moves):.0f}.")


def print_bands(result: Json) -> None:
    """A real move is covered if its rank among the simulated ones, with ties broken at random, is in the middle 90%."""
    draws = random.Random(1)
    for horizon in result["horizons"]:
        covered = [
            0.05 < (sum(move < real for move in moves) + draws.random() * (moves.count(real) + 1)) / (len(moves) + 1) < 0.95
            for real, moves in zip(horizon["real"], horizon["simulated"], strict=True)
        ]
        simulated = statistics.pstdev(move for moves in horizon["simulated"] for move in moves)
        print(
            f"After {horizon['seconds']} s the 90% band covers {statistics.fmean(covered):.1%} of {len(covered)} real moves. "
            f"Standard deviation: {simulated:.2f} ticks, and really {statistics.pstdev(horizon['real']):.2f}."
        )
    print(f"A second after a trade the mid has moved {result['simulatedResponse']:.2f} ticks, and really {result['realResponse']:.2f}.")


def main() -> None:
    given, end, runs, paths = [*sys.argv[1:], *["", "14:00", "100", "100"][len(sys.argv) - 1 :]]
    hawkline, bench = tool(), jobs()
    with tempfile.TemporaryDirectory() as scratch:
        data, model, poisson = lobster_day(Path(scratch), given or None), Path(scratch) / "market.json", Path(scratch) / "poisson.json"
        fit = run(hawkline, "fit", data, "--model", "market", "--to", end, "--out", model, "--json")
        run(hawkline, "fit", data, "--model", "market factor=none", "--to", end, "--out", poisson, "--json")
        result, plain = run(bench, "market", model, data, runs, paths), run(bench, "market", poisson, data, 5, 0)
    print(f"The fit takes {fit.cpu:.1f} CPU seconds.")
    print(f"Messages a CPU second: {speed(result.output):,.0f}, and for the Poisson book {speed(plain.output):,.0f}.\n")
    print_runs(result.output)
    if "horizons" in result.output:
        print_bands(result.output)


if __name__ == "__main__":
    main()
