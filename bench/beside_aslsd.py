"""Times --method aslsd beside the aslsd package on the same paths, on one thread. Needs numpy, scipy and aslsd.

    python3 bench/beside_aslsd.py [FOLDER]

The package takes minutes. With a folder, its fits are kept there and used again.
"""

import json
import os
import statistics
import sys
import tempfile
from pathlib import Path

from harness import MODELS, build, run

DESIGNS = {"exp": 35_500, "gauss": 33_400}
SEEDS = range(1, 6)


def kernel_error(hawkline: list[str], model: Path, kind: str, events: Path) -> float:
    """The kernel's L2 distance from the truth, over the truth's norm."""
    score = run(hawkline, "score", model, events, "--to", 100, "--against", MODELS / f"{kind}-1d.json", "--json")
    return score.output["against"]["kernelError"] ** 0.5


def whole_fits(hawkline: list[str], folder: Path) -> None:
    print("| kernel | events | aslsd, s | its error | Hawkline, s | its error, median | worst | ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|")
    for kind, end in DESIGNS.items():
        events, kept, model = folder / f"{kind}.csv", folder / f"{kind}-peer.json", folder / "model.json"
        run(hawkline, "simulate", MODELS / f"{kind}-1d.json", "--to", end, "--out", events, "--json")
        if not kept.exists():
            kept.write_text(json.dumps(run([sys.executable, str(Path(__file__).with_name("aslsd_peer.py"))], kind, events, end).output))
        peer = json.loads(kept.read_text())
        model.write_text(json.dumps(peer["model"]))
        theirs, fits, errors = kernel_error(hawkline, model, kind, events), [], []
        for seed in SEEDS:
            options = "--method", "aslsd", "--model", f"kernel={kind}", "--from", 0, "--to", end, "--seed", seed, "--threads", 1
            fits.append(run(hawkline, "fit", events, *options, "--out", model, "--json"))
            errors.append(kernel_error(hawkline, model, kind, events))
        seconds = statistics.median(fit.cpu for fit in fits)
        print(
            f"| {kind} | {fits[0].output['fit']['events']:,} | {peer['seconds']:.0f} | {theirs:.1%} | {seconds:.2f} "
            f"| {statistics.median(errors):.1%} | {max(errors):.1%} | {peer['seconds'] / seconds:.0f} |"
        )


def steps(bench: list[str]) -> None:
    print("\n| kernel | events | one step, ms |\n|---|--:|--:|")
    for kind in DESIGNS:
        for end in (10_000, 100_000, 3_000_000):
            timed = run(bench, "steps", MODELS / f"{kind}-1d.json", end).output
            print(f"| {kind} | {timed['events']:,} | {1000 * timed['stepSeconds']:.3f} |")


def main() -> None:
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    hawkline, bench = build("src/Hawkline.Cli"), build("bench/Hawkline.Bench")
    with tempfile.TemporaryDirectory() as scratch:
        whole_fits(hawkline, Path(sys.argv[1] if len(sys.argv) > 1 else scratch))
    steps(bench)


if __name__ == "__main__":
    main()
