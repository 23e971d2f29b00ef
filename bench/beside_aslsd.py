"""The parts of beside.py that need aslsd. Each yields a job, both times, and the objective with both its values."""

import json
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import MODELS, run, tool

ENDS = {"exp": 35_500, "gauss": 33_400}


def kernel_error(model: Path, truth: Path, events: Path) -> float:
    """The kernel's L2 distance from the truth, over the truth's norm."""
    return run(tool(), "score", model, events, "--to", 100, "--reference", truth, "--json").output["reference"]["kernelL2RelErr"] ** 0.5


def fit(folder: Path, _: Path) -> Iterator[tuple]:
    """The package's fit alone, beside the median of five whole commands with different seeds."""
    for kind, end in ENDS.items():
        truth, events, model = MODELS / f"{kind}-1d.json", folder / f"{kind}.csv", folder / "model.json"
        run(tool(), "simulate", truth, "--to", end, "--out", events, "--json")
        peer = run([sys.executable, str(Path(__file__).with_name("aslsd_peer.py"))], kind, events, end).output
        model.write_text(json.dumps(peer["model"]))
        theirs, fits, errors = kernel_error(model, truth, events), [], []
        for seed in range(1, 6):
            options = "--method", "aslsd", "--model", f"kernel={kind}", "--from", 0, "--to", end, "--seed", seed, "--threads", 1
            fits.append(run(tool(), "fit", events, *options, "--out", model, "--json"))
            errors.append(kernel_error(model, truth, events))
        job, seconds = f"kernel={kind}, {fits[0].output['fit']['events']:,} events", statistics.median(each.cpu for each in fits)
        yield job, peer["seconds"], seconds, "kernel's error", f"{theirs:.1%}", f"{statistics.median(errors):.1%}"


PARTS = [fit]
