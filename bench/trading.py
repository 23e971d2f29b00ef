"""Checks trading in the market model on three real samples, for docs/trading.md: fills, round trips, and impact.

    python3 bench/trading.py [--only TEXT] [--orders N] [--trips N] [--paths N]

HAWKLINE_DATA names the folder of the data. Each model is fitted to the first part of its sample, and all the checks start in the rest.
"""

import argparse
import math
import os
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from harness import jobs, run, tool

# The input, the time at which the test window starts, and the quantity and the duration of an order of about ten mean trades.
SAMPLES = [
    ("lobster/amzn-day", "14:00", 1000, "5m"),
    ("lobster/aapl-hour-10-levels", "10:10", 1000, "60s"),
    ("databento/esh4-glbx-mdp3-20231225.mbo.dbn.zst", "23:40", 40, "60s"),
]

HORIZONS = [1, 10, 60]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def within(lag: float | None, horizon: float) -> bool:
    return lag is not None and lag <= horizon


def chance(lags: Sequence[float | None], horizon: float) -> float:
    return statistics.fmean(within(lag, horizon) for lag in lags)


def mean_and_error(orders: list[dict[str, Any]], value: Callable[[dict[str, Any]], float]) -> tuple[float, float]:
    """Orders that are close in time share their fate, so the error comes from the totals of blocks of two minutes."""
    mean = statistics.fmean(map(value, orders))
    blocks: dict[float, float] = defaultdict(float)
    for order in orders:
        blocks[order["time"] // 120] += value(order) - mean
    return mean, math.sqrt(sum(total**2 for total in blocks.values()) * len(blocks) / max(1, len(blocks) - 1)) / len(orders)


def expected_in_lifetime(order: dict[str, Any], horizon: float) -> float:
    """The simulated hazard of a fill, summed over the time for which the real order rested (Nelson and Aalen's estimate)."""
    rested = min(lag for lag in (order["cancelled"], order["reached"], horizon) if lag is not None)
    filled = sum(within(lag, rested) for lag in order["simulated"])
    return sum(1 / (len(order["simulated"]) - earlier) for earlier in range(filled))


def fills(orders: list[dict[str, Any]], horizon: float) -> None:
    predicted = statistics.fmean(chance(order["simulated"], horizon) for order in orders)
    reached, error = mean_and_error(orders, lambda order: within(order["reached"], horizon))
    filled = sum(within(order["reached"], horizon) and order["cancelled"] is None for order in orders)

    # Half of an order's paths rank it and the other half predict, so that their noise does not spread the thirds apart.
    ranked = sorted(orders, key=lambda order: chance(order["simulated"][::2], horizon))
    thirds = [ranked[len(ranked) * part // 3 : len(ranked) * (part + 1) // 3] for part in range(3)]
    row(
        f"{horizon} s",
        f"{predicted:.0%}",
        f"{reached:.0%} ± {error:.0%}",
        *(
            f"{statistics.fmean(chance(order['simulated'][1::2], horizon) for order in third):.0%}, "
            f"{chance([order['reached'] for order in third], horizon):.0%}"
            for third in thirds
        ),
        f"{sum(expected_in_lifetime(order, horizon) for order in orders):.0f}, {filled}",
    )


def round_trips(trips: list[dict[str, Any]]) -> None:
    row("round trip", *dict[str, Any].fromkeys(f"{trip['size']:,}" for trip in trips))
    for name in dict[str, Any].fromkeys(trip["name"] for trip in trips):
        samples = [trip["losses"] for trip in trips if trip["name"] == name]
        row(name, *(f"{statistics.fmean(each):.2f} ± {statistics.stdev(each) / math.sqrt(len(each)):.2f}" for each in samples))


def figure(document: dict[str, Any], key: str) -> str:
    return "unclear" if document[key] is None else f"{document[key]:.2f} ± {document[key + 'Se']:.2f}"


def impact(cost: dict[str, Any]) -> None:
    row("quantity", "impact", "square-root law")
    for point in cost["bySize"]:
        row(f"{point['quantity']:,}", figure(point, "impact"), f"{point['squareRootLaw']:.2f}")
    print(f"exponent {figure(cost, 'impactExponent')}; left at {cost['impact'][-1]['lag']} s: {figure(cost, 'impactLeft')}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="")
    parser.add_argument("--orders", type=int, default=600)
    parser.add_argument("--trips", type=int, default=100)
    parser.add_argument("--paths", type=int, default=400)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "market.json"
        for name, split, quantity, duration in (sample for sample in SAMPLES if options.only in sample[0]):
            data = Path(os.environ["HAWKLINE_DATA"]) / name
            run(tool(), "fit", data, "--model", "market", "--to", split, "--threads", 1, "--out", model, "--json")
            checks = run(jobs(), "trading", model, data, options.orders, options.trips).output
            orders = checks["orders"]
            cancelled = statistics.fmean(order["cancelled"] is not None for order in orders)
            print(f"\n{name}: {len(orders)} orders, {cancelled:.0%} cancelled first")
            row("within", "predicted", "real place", "lowest third", "middle", "highest", "fills while resting: predicted, real")
            for horizon in HORIZONS:
                fills(orders, horizon)
            round_trips(checks["trips"])
            order = ["--from", split, "--side", "buy", "--quantity", quantity, "--duration", duration, "--paths", options.paths]
            impact(run(tool(), "execute", model, data, *order, "--threads", 1, "--json").output)


if __name__ == "__main__":
    main()
