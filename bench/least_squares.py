"""Least squares with 12 types, 3 fixed decays and a million events beside tick, on one thread. Needs numpy and tick.

    python3 bench/least_squares.py

Both go from events in memory to estimates. Hawkline's scorer gives both objectives.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import json
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
from harness import build, run
from tick.hawkes import HawkesSumExpKern

TYPES, DECAYS, EVENTS = [f"t{index:02}" for index in range(12)], [1.0, 10.0, 100.0], 1_000_000
SPEC = "kernel=" + "+".join(f"exp(decay={decay})" for decay in DECAYS)


def write_model(path: Path, rates: np.ndarray, weights: np.ndarray) -> Path:
    """The weights are by target, source and decay."""
    intensities = [
        {
            "type": name,
            "baseline": {"kind": "constant", "rate": rate},
            "kernels": [
                {"source": source, "kind": "exp", "weight": weight, "decay": decay}
                for source, terms in zip(TYPES, row)
                for weight, decay in zip(terms, DECAYS)
            ],
        }
        for name, rate, row in zip(TYPES, rates, weights)
    ]
    path.write_text(json.dumps({"format": "hawkline-model", "version": 1, "types": TYPES, "intensities": intensities}))
    return path


def fit_tick(table: Path, end: int) -> tuple[float, HawkesSumExpKern]:
    """With its defaults but for the penalty, which is off."""
    rows = np.loadtxt(table, delimiter=",", skiprows=1, dtype=[("time", float), ("type", "U3")])
    times, seconds = [np.ascontiguousarray(rows["time"][rows["type"] == name]) for name in TYPES], []
    for _ in range(5):
        start = time.perf_counter()
        learner = HawkesSumExpKern(np.array(DECAYS), penalty="none")
        learner.fit(times)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), learner


def main() -> None:
    hawkline, bench = build("src/Hawkline.Cli"), build("bench/Hawkline.Bench")
    rates, weights = np.ones(len(TYPES)), np.random.default_rng(1).uniform(size=(len(TYPES), len(TYPES), len(DECAYS)))
    weights *= 0.7 / max(abs(np.linalg.eigvals(weights.sum(axis=2))))
    end = round(EVENTS / np.linalg.solve(np.eye(len(TYPES)) - weights.sum(axis=2), rates).sum())
    with tempfile.TemporaryDirectory() as scratch:
        table, window = Path(scratch) / "events.csv", ("--from", 0, "--to", end, "--json")
        run(hawkline, "simulate", write_model(Path(scratch) / "truth.json", rates, weights), "--to", end, "--out", table, "--json")
        theirs, learner = fit_tick(table, end)
        peer = run(hawkline, "score", write_model(Path(scratch) / "tick.json", learner.baseline, learner.adjacency), table, *window)
        runs = run(bench, "squares", SPEC, table, end).output
        whole = run(hawkline, "fit", table, "--method", "ls", "--model", SPEC, "--threads", 1, *window)

    ours, scored = statistics.median(runs["seconds"]), runs["scoredSeconds"]
    print(f"{whole.output['fit']['events']:,} simulated events\n\n| | seconds | tick over it | objective |\n|---|--:|--:|--:|")
    print(f"| tick | {theirs:.3f} | 1 | {peer.output['leastSquares']:.6f} |")
    print(f"| Hawkline | {ours:.3f} | {theirs / ours:.1f} | {whole.output['fit']['leastSquares']:.6f} |")
    for name, seconds in ("its first call", runs["seconds"][0]), ("with the log-likelihood", scored), ("the whole command", whole.cpu):
        print(f"| {name} | {seconds:.3f} | {theirs / seconds:.1f} | |")


if __name__ == "__main__":
    main()
