"""Recovers the designs of chapter 5 of Labyad's thesis from simulated paths of its sizes, on one thread.

    python3 bench/recovery.py [DESIGN...]
"""

import json
import math
import sys
import tempfile
from pathlib import Path

from harness import MODELS, build, run

# The thesis's cosine and Gaussian, with a weight and marks of ours.
MARKED = {
    "type": "a",
    "baseline": {"kind": "cosine", "floor": 1, "amplitude": 0.5, "frequency": math.pi * 1e-5, "phase": math.pi / 2},
    "kernels": [{"source": "a", "kind": "gauss", "weight": 0.3, "location": 3.5, "scale": 2}],
    "impacts": [{"source": "a", "kind": "categorical", "column": "size", "values": {"small": 1, "large": 2}}],
}
DESIGNS = {
    "exp-1d": (100_000, "kernel=exp", ("ls", "aslsd", "mle")),
    "exp-2d": (1_000_000, "kernel=exp", ("ls", "aslsd", "mle")),
    "gauss-1d": (1_000_000, "kernel=gauss", ("aslsd", "mle")),
    "powerlaw-1d": (1_000_000, "kernel=powerlaw", ("aslsd", "mle")),
    "rayleigh-mixture-1d": (1_000_000, "kernel=grid(gauss,16,0.5,15.5)", ("ls", "aslsd", "mle")),
    "marked-cosine": (1_000_000, "kernel=gauss baseline=cosine marks=categorical(size)", ("aslsd", "mle")),
}


def on_scale_of_small(model: dict) -> dict:
    """Only weight times impact is identified, and a fit gives impact 1 to the commonest mark."""
    for intensity in model["intensities"]:
        for impact in intensity.get("impacts", []):
            unit = impact["values"]["small"]
            impact["values"] = {mark: value / unit for mark, value in impact["values"].items()}
            intensity["kernels"][0]["weight"] *= unit
    return model


def estimates(model: dict) -> str:
    """The first type's parameters, or a grid's total weight."""
    first = model["intensities"][0]
    terms = first["kernels"] if len(first["kernels"]) < 3 else [{"weight": sum(term["weight"] for term in first["kernels"])}]
    parts = [first["baseline"], *terms, *(impact["values"] for impact in first.get("impacts", []))]
    return ", ".join(f"{name} {value:.4g}" for part in parts for name, value in part.items() if isinstance(value, (int, float)))


def main() -> None:
    hawkline = build("src/Hawkline.Cli")
    print("| design | events | method | seconds | kernel error | baseline error | estimates |\n|---|--:|---|--:|--:|--:|---|")
    for name in sys.argv[1:] or DESIGNS:
        end, spec, methods = DESIGNS[name]
        with tempfile.TemporaryDirectory() as scratch:
            truth, events, few, fitted = MODELS / f"{name}.json", *(Path(scratch) / file for file in ("all.csv", "few.csv", "fit.json"))
            if name == "marked-cosine":
                truth = Path(scratch) / "truth.json"
                truth.write_text(json.dumps({"format": "hawkline-model", "version": 1, "types": ["a"], "intensities": [MARKED]}))
            run(hawkline, "simulate", truth, "--to", end, "--out", events, "--json")
            run(hawkline, "simulate", truth, "--to", 10, "--out", few, "--json")
            for method in methods:
                fit = run(hawkline, "fit", events, "--model", spec, "--method", method, "--from", 0, "--to", end, "--threads", 1, "--json")
                fitted.write_text(json.dumps(on_scale_of_small(fit.output)))
                gap = run(hawkline, "score", fitted, few, "--from", 0, "--to", end, "--against", truth, "--json").output["against"]
                print(
                    f"| {name} | {fit.output['fit']['events']:,} | {method}{'' if fit.output['fit']['converged'] else ', not converged'} "
                    f"| {fit.cpu:.1f} | {gap['kernelError'] ** 0.5:.2%} | {gap['baselineError'] ** 0.5:.2%} | {estimates(fit.output)} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
