"""The figures of docs/branching.md. Name the parts to run: cumulants, hundred, designs, market. The first two need tick."""

import csv
import json
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from harness import MODELS, ROOT, build, run

EVENTS = 1_000_000
LOBSTER = ROOT.parent / "shared" / "data" / "lobster"


def matrix(model: dict) -> np.ndarray:
    return np.array(
        [
            [sum(term["weight"] for term in target["kernels"] if term["source"] == source) for source in model["types"]]
            for target in model["intensities"]
        ]
    )


def blocks(types: int, size: int) -> dict:
    """Groups of types in which each excites itself and those before it, with exponential kernels of decay 1."""
    names = [f"t{index:03}" for index in range(types)]
    intensities = [
        {
            "type": name,
            "baseline": {"kind": "constant", "rate": 0.01},
            "kernels": [
                {"source": source, "kind": "exp", "weight": 1 / 6, "decay": 1} for source in names[index : (index // size + 1) * size]
            ],
        }
        for index, name in enumerate(names)
    ]
    return {"format": "hawkline-model", "version": 1, "types": names, "intensities": intensities}


def simulate(hawkline: list[str], model: dict, folder: Path, seed: int = 1) -> tuple[Path, int]:
    """About a million events, and the end of their window."""
    baseline = [target["baseline"]["rate"] for target in model["intensities"]]
    end = round(EVENTS / np.linalg.solve(np.eye(len(baseline)) - matrix(model), baseline).sum())
    (folder / "model.json").write_text(json.dumps(model))
    run(hawkline, "simulate", folder / "model.json", "--to", end, "--seed", seed, "--out", folder / "events.csv", "--json")
    return folder / "events.csv", end


def tick_cumulants(path: Path, types: list[str], end: int, half_width: float) -> tuple[float, np.ndarray, np.ndarray]:
    """The CPU seconds that tick takes for events in memory, its covariance and its skewness."""
    from tick.hawkes.inference.hawkes_cumulant_matching import HawkesCumulantMatching

    times = {name: [] for name in types}
    with path.open() as file:
        for row in csv.DictReader(file):
            times[row["type"]].append(float(row["time"]))
    learner = HawkesCumulantMatching(half_width)
    learner._set("_end_times", float(end))
    learner._set_data([np.array(times[name]) for name in types])
    start = time.process_time()
    learner.compute_cumulants()
    return time.process_time() - start, learner.covariance, learner.skewness


def distance(ours: list, theirs: np.ndarray) -> float:
    return np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)


def error(output: dict, model: dict) -> float:
    return np.abs(output["branching"] - matrix(model)).mean()


def cumulants(hawkline: list[str], folder: Path) -> None:
    job = build("bench/Hawkline.Bench")
    path, end = simulate(hawkline, blocks(12, 4), folder)
    for in_window in (20, 2000):
        half_width = in_window / 2 * end / EVENTS
        ours = run(job, "cumulants", path, end, half_width).output
        seconds, covariance, skewness = tick_cumulants(path, ours["types"], end, half_width)
        print(
            f"{in_window} events in a window: {ours['seconds']:.4f} s, tick {seconds:.2f} s, {seconds / ours['seconds']:.0f} times; "
            f"C differs by {distance(ours['covariance'], covariance):.2%} and K by {distance(ours['skewness'], skewness):.2%}"
        )


def hundred(hawkline: list[str], folder: Path) -> None:
    model = blocks(100, 5)
    path, end = simulate(hawkline, model, folder)
    whole = run(hawkline, "branching", path, "--threads", 1, "--json")
    plain = run(hawkline, "branching", path, "--threads", 1, "--replicates", 0, "--slots", "1e9", "--json")
    seconds, _, _ = tick_cumulants(path, model["types"], end, whole.output["halfWidth"])
    print(
        f"100 types: {whole.cpu:.1f} s and {whole.peak_megabytes:.0f} MB, or {plain.cpu:.1f} s without bootstrap and slots; "
        f"tick's cumulants alone take {seconds:.1f} s; "
        f"H = {whole.output['halfWidth']:.3g}, error {error(whole.output, model):.4f}, converged {whole.output['converged']}"
    )


def designs(hawkline: list[str], folder: Path) -> None:
    for name, half_width in (("rect10", 20), ("plaw10", 30)):
        model = json.loads((MODELS / f"{name}.json").read_text())
        ways = (f"--replicates 0 --half-width {half_width}", "--replicates 0", "--method wiener-hopf", "--method adm4 --decay 1")
        for seed in (1, 2, 3):
            path, _ = simulate(hawkline, model, folder, seed)
            for way in ways:
                output = run(hawkline, "branching", path, *way.split(), "--slots", "1e9", "--json").output
                print(f"{name}, seed {seed}, {way}: error {error(output, model):.4f}, H = {output.get('halfWidth')}")


def market(hawkline: list[str], _: Path) -> None:
    amzn = LOBSTER / "amzn-day"
    joint = ["--joint", f"AMZN={amzn}", "--joint", f"AAPL={LOBSTER / 'aapl-hour'}"]
    for inputs, scheme in (([amzn], "level1-8"), ([amzn], "level1"), (joint, "level1-8")):
        common = ["branching", *inputs, "--events", scheme, "--slots", "1d", "--json"]
        nphc = run(hawkline, *common).output
        shapes = run(hawkline, *common, "--method", "wiener-hopf", "--half-width", nphc["halfWidth"]).output
        one, other, rates = np.array(nphc["branching"]), np.array(shapes["branching"]), np.array(nphc["meanIntensity"])
        both_ways = [(each * rates + (each * rates).T) / np.sqrt(np.outer(rates, rates)) for each in (one, other)]
        print(
            f"{len(rates)} types, H = {nphc['halfWidth']:.3g}, covariance only {nphc['covarianceOnly']}: "
            f"radii {nphc['spectralRadius']:.3f} and {shapes['spectralRadius']:.3f}, "
            f"asymmetries {nphc['asymmetry']['mean']:.3f} and {shapes['asymmetry']['mean']:.3f}, "
            f"mean standard error {np.mean(nphc['standardErrors']):.3f}, mean difference {np.abs(one - other).mean():.3f}, "
            f"correlation {np.corrcoef(one.ravel(), other.ravel())[0, 1]:.2f}, "
            f"both ways {np.corrcoef(both_ways[0].ravel(), both_ways[1].ravel())[0, 1]:.2f}"
        )


def main() -> None:
    parts = {part.__name__: part for part in (cumulants, hundred, designs, market)}
    if not sys.argv[1:] or not set(sys.argv[1:]) <= set(parts):
        raise SystemExit(__doc__)
    hawkline = build("src/Hawkline.Cli")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:]:
            parts[name](hawkline, Path(folder))


if __name__ == "__main__":
    main()
