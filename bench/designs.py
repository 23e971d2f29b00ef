"""Simulated data for the benchmarks. Needs numpy."""

import json
import statistics
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from harness import MODELS, jobs, run, tool

EVENTS = 1_000_000


@dataclass(frozen=True)
class Design:
    """A process with exponential kernels. Weights and decays are by target, source and term."""

    rates: np.ndarray
    weights: np.ndarray
    decays: np.ndarray

    @property
    def types(self) -> list[str]:
        return [f"t{index:03}" for index in range(len(self.rates))]

    @property
    def end(self) -> int:
        """The time by which it has about a million events."""
        return round(EVENTS / np.linalg.solve(np.eye(len(self.rates)) - self.weights.sum(axis=2), self.rates).sum())

    def save(self, path: Path) -> Path:
        intensities = [
            {
                "type": name,
                "baseline": {"kind": "constant", "rate": self.rates[target]},
                "kernels": [
                    {"source": self.types[source], "kind": "exp", "weight": weight, "decay": self.decays[target, source, term]}
                    for (source, term), weight in np.ndenumerate(self.weights[target])
                    if weight != 0
                ],
            }
            for target, name in enumerate(self.types)
        ]
        path.write_text(json.dumps({"format": "hawkline-model", "version": 1, "types": self.types, "intensities": intensities}))
        return path

    def simulate(self, folder: Path) -> Path:
        """Writes truth.json, and returns the table of its path."""
        run(tool(), "simulate", self.save(folder / "truth.json"), "--to", self.end, "--out", folder / "events.csv", "--json")
        return folder / "events.csv"


def dense(types: int, decays: list[float] | None = None) -> Design:
    """Every type excites every other, with spectral radius 0.7: at the decays given, or else each pair at its own, from 1 to 100."""
    random = np.random.default_rng(1)
    weights = random.uniform(size=(types, types, len(decays or [1])))
    weights *= 0.7 / max(abs(np.linalg.eigvals(weights.sum(axis=2))))
    each = np.broadcast_to(decays, weights.shape) if decays else 10 ** random.uniform(0, 2, weights.shape)
    return Design(np.ones(types), weights, each)


def blocks(types: int, size: int) -> Design:
    """Groups of types in which each excites itself and those before it."""
    weights = np.kron(np.eye(types // size), np.triu(np.full((size, size), 1 / 6)))[:, :, None]
    return Design(np.full(types, 0.01), weights, np.ones(weights.shape))


def two_types() -> Design:
    """The design exp-2d of Labyad's thesis."""
    intensities = json.loads((MODELS / "exp-2d.json").read_text())["intensities"]
    terms = (np.array([[[term[key]] for term in each["kernels"]] for each in intensities], float) for key in ("weight", "decay"))
    return Design(np.array([each["baseline"]["rate"] for each in intensities], float), *terms)


def times_by_type(table: Path) -> list[np.ndarray]:
    rows = np.loadtxt(table, delimiter=",", skiprows=1, dtype=[("time", float), ("type", "U4")])
    return [np.ascontiguousarray(rows["time"][rows["type"] == name]) for name in np.unique(rows["type"])]


def state_path(folder: Path) -> tuple[Path, Path, float]:
    """The model state-kernels-intc, a table of about 190,000 of its events, and their end."""
    model, table, end = MODELS / "state-kernels-intc.json", folder / "intc.csv", 9700.0
    run(tool(), "simulate", model, "--to", end, "--out", table, "--json")
    return model, table, end


def beside_simulation(theirs: list[dict], model: Path, end: float) -> tuple:
    """Simulates as many paths as a peer did. Gives both median times for a million events, and both mean rates."""
    both = theirs, run(jobs(), "simulate", model, end, len(theirs)).output["runs"]
    seconds = [statistics.median(EVENTS * path["seconds"] / path["events"] for path in paths) for paths in both]
    rates = [f"{statistics.mean(path['events'] for path in paths) / end:.2f}" for paths in both]
    return *seconds, "events a second", *rates
