"""Times Hawkline beside mpoints on the same data, in one run. Needs numpy, scipy and mpoints.

    python3 bench/beside_mpoints.py [LOBSTER_DAY]

Without a LOBSTER day, the whole-command comparison uses the demo's simulated one.
"""

import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"

import csv
import json
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from mpoints.hybrid_hawkes_exp import HybridHawkesExp

from harness import MODELS, build, median_run, run

STATES = ["sell++", "sell+", "neutral", "buy+", "buy++"]
TYPES = ["sell", "buy"]


def read_events(path: Path, column: str) -> tuple:
    """The times, types and states of a table's events, as mpoints takes them."""
    with path.open() as file:
        rows = [row for row in csv.DictReader(file) if row["type"]]
    return (
        np.array([float(row["time"]) for row in rows]),
        np.array([TYPES.index(row["type"]) for row in rows]),
        np.array([STATES.index(row[column]) for row in rows]),
    )


def read_parameters(path: Path) -> np.ndarray:
    """A model file in mpoints' terms: kernels are alpha exp(-beta t), indexed [source, state, target]."""
    rates, alphas, betas = np.zeros(2), np.zeros((2, 5, 2)), np.ones((2, 5, 2))
    for intensity in json.loads(path.read_text())["intensities"]:
        target = TYPES.index(intensity["type"])
        rates[target] = intensity["baseline"]["rate"]
        for term in intensity["kernels"]:
            at = TYPES.index(term["source"]), STATES.index(term["state"]), target
            alphas[at], betas[at] = term["weight"] * term["decay"], term["decay"]
    return HybridHawkesExp.parameters_to_array(rates, alphas, betas)


def value_and_gradient(hawkline: list[str], folder: Path) -> None:
    model, table, end = MODELS / "state-kernels-intc.json", folder / "intc.csv", 9700.0
    run(hawkline, "simulate", model, "--to", end, "--out", table, "--json")
    events, parameters, peer = read_events(table, "state"), read_parameters(model), HybridHawkesExp(2, 5, TYPES, STATES)
    times = []
    for _ in range(21):
        start = time.process_time()
        value = peer.log_likelihood_of_events(parameters, *events, 0.0, end)
        peer.gradient(parameters, *events, 0.0, end)
        times.append(time.process_time() - start)
    theirs = min(times)

    print(f"Value and gradient on state-kernels-intc, {len(events[0]):,} simulated events, one thread, best of many passes")
    print(f"  mpoints            {1000 * theirs:7.1f} ms  log-likelihood {value:.4f}")
    for ours in run(build("bench/Hawkline.Bench"), "gradient", model, table, 0, end, 1).output["widths"]:
        print(
            f"  Hawkline, {ours['bits']} bits {1000 * ours['gradientSeconds']:7.1f} ms  log-likelihood {ours['logLikelihood']:.4f}"
            f"  {theirs / ours['gradientSeconds']:.1f} times faster; with the Hessian too, {1000 * ours['hessianSeconds']:.1f} ms"
        )


def five_start_fit(events: tuple, start: float, end: float) -> float:
    """The procedure of Morariu-Patrichi and Pakkanen, A.2.2. A fourth random start stands in for the previous day's fit."""
    np.random.seed(1)
    times, types, _ = events
    plain = HybridHawkesExp(2, 1, TYPES, ["any"]).estimate_hawkes_parameters(times, types, np.zeros_like(types), start, end)[0]
    rates, alphas, betas = HybridHawkesExp.array_to_parameters(plain.x, 2, 1)
    guess = HybridHawkesExp.parameters_to_array(rates, alphas.repeat(5, axis=1), betas.repeat(5, axis=1))
    peer = HybridHawkesExp(2, 5, TYPES, STATES)
    return -peer.estimate_hawkes_parameters(*events, start, end, given_guesses=[guess], number_of_random_guesses=4)[0].fun


def whole_command(hawkline: list[str], folder: Path, day: Path) -> None:
    window = run(hawkline, "events", day, "--out", folder / "day.csv", "--json").output["window"]
    events = read_events(folder / "day.csv", "imbalance_state")
    start = time.process_time()
    value = five_start_fit(events, float(window["from"]), float(window["to"]))
    theirs = time.process_time() - start

    print(f"ksd-I-1 on {day.name}, {len(events[0]):,} events. Hawkline's times include start-up and parsing")
    print(f"  mpoints, five starts {theirs:7.2f} s CPU  log-likelihood {value:.2f}")
    for name, options in (("one thread", ["--threads", 1]), ("all cores", [])):
        ours = median_run(9, hawkline, "fit", day, "--model", "ksd-I-1", "--json", *options)
        print(
            f"  Hawkline, {name:10} {ours.cpu:7.2f} s CPU  log-likelihood {ours.output['fit']['logLikelihood']:.2f}"
            f"  {theirs / ours.cpu:.0f} times less CPU; {ours.wall:.2f} s on the clock"
        )


def main() -> None:
    hawkline = build("src/Hawkline.Cli")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        value_and_gradient(hawkline, folder)
        if len(sys.argv) < 2:
            run(hawkline, "demo", "--out", folder / "simulated", "--json")
        whole_command(hawkline, folder, Path(sys.argv[1]) if len(sys.argv) > 1 else folder / "simulated")


if __name__ == "__main__":
    main()
