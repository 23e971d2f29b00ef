"""Simulation of about a million events beside tick, on one thread. Needs numpy and tick.

Usage: python3 bench/simulation.py

Both simulate into memory, and each figure is the median CPU time of seven paths. The last column is the whole
`hawkline simulate` command, with its start-up and the writing of the table.
"""

import json
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
from harness import MODELS, build, run
from tick.hawkes import SimuHawkesExpKernels

EVENTS, REPEATS = 1_000_000, 7


def two_types() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The design exp-2d of Labyad's thesis."""
    intensities = json.loads((MODELS / "exp-2d.json").read_text())["intensities"]
    weights, decays = (np.array([[term[key] for term in each["kernels"]] for each in intensities], float) for key in ("weight", "decay"))
    return np.array([each["baseline"]["rate"] for each in intensities], float), weights, decays


def twelve_types() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every type excites every other, with spectral radius 0.7 and decays from 1 to 100."""
    random = np.random.default_rng(1)
    weights = random.uniform(size=(12, 12))
    return np.ones(12), 0.7 * weights / max(abs(np.linalg.eigvals(weights))), 10 ** random.uniform(0, 2, (12, 12))


def model_file(rates: np.ndarray, weights: np.ndarray, decays: np.ndarray) -> str:
    types = [f"t{index}" for index in range(len(rates))]
    intensities = [
        {
            "type": name,
            "baseline": {"kind": "constant", "rate": rates[target]},
            "kernels": [
                {"source": source, "kind": "exp", "weight": weight, "decay": decay}
                for source, weight, decay in zip(types, weights[target], decays[target])
            ],
        }
        for target, name in enumerate(types)
    ]
    return json.dumps({"format": "hawkline-model", "version": 1, "types": types, "intensities": intensities})


def tick_seconds(rates: np.ndarray, weights: np.ndarray, decays: np.ndarray, end: int, seed: int) -> float:
    """Seconds for each million events."""
    process = SimuHawkesExpKernels(adjacency=weights, decays=decays, baseline=rates, end_time=end, seed=seed, verbose=False)
    start = time.process_time()
    process.simulate()
    return (time.process_time() - start) * EVENTS / process.n_total_jumps


def main() -> None:
    hawkline, bench = build("src/Hawkline.Cli"), build("bench/Hawkline.Bench")
    print("| types | tick, s | Hawkline, s | ratio | in batches, s | ratio | the command, s |\n|--:|--:|--:|--:|--:|--:|--:|")
    for rates, weights, decays in (two_types(), twelve_types()):
        end = round(EVENTS / np.linalg.solve(np.eye(len(rates)) - weights, rates).sum())
        theirs = statistics.median(tick_seconds(rates, weights, decays, end, seed) for seed in range(1, REPEATS + 1))
        with tempfile.TemporaryDirectory() as scratch:
            model = Path(scratch) / "model.json"
            model.write_text(model_file(rates, weights, decays))
            runs = run(bench, "simulate", model, end, REPEATS).output["runs"]
            whole = run(hawkline, "simulate", model, "--to", end, "--out", Path(scratch) / "path.csv", "--threads", 1, "--json")
        ours, streamed = (statistics.median(each[key] * EVENTS / each["events"] for each in runs) for key in ("seconds", "streamedSeconds"))
        print(f"| {len(rates)} | {theirs:.3f} | {ours:.3f} | {theirs / ours:.1f} | {streamed:.3f} | {theirs / streamed:.1f} | {whole.cpu:.2f} |")


if __name__ == "__main__":
    main()
