"""The size of the reports of ten million simulated events, and how soon Ctrl-C ends a command on them.

    python3 bench/reports.py [sizes | interrupts]

Needs Linux, and about 300 MB in the temporary folder.
"""

import json
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import run, tool


def write_model(path: Path) -> None:
    """12 types and 2 states, at about 32 events a second."""
    draw = random.Random(1)
    types, states = [f"type{index}" for index in range(12)], ["low", "high"]

    def term(target: str, source: str, state: str) -> dict:
        weight = 0.3 if source == target else 0.7 * draw.random() / len(types)
        return {"kind": "exp", "source": source, "state": state, "weight": weight, "decay": 10 ** draw.uniform(1, 3)}

    model = {
        "format": "hawkline-model",
        "version": 1,
        "types": types,
        "states": {"column": "state", "names": states, "transitions": {name: [[0.6, 0.4], [0.4, 0.6]] for name in types}},
        "intensities": [
            {
                "type": target,
                "baseline": {"kind": "constant", "rate": 1},
                "kernels": [term(target, source, state) for source in types for state in states],
            }
            for target in types
        ],
    }
    path.write_text(json.dumps(model))


def interrupt(command: list[object], delay: float, folder: Path) -> float | None:
    """The seconds from SIGINT to the end of the process, or None if it was done before."""
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    time.sleep(delay)
    start = time.perf_counter()
    process.send_signal(signal.SIGINT)
    code = process.wait()
    seconds = time.perf_counter() - start
    left = list(folder.iterdir())
    for path in left:
        path.unlink()
    if code != 0 and (code != 130 or left):
        raise SystemExit(f"{command} ended with {code} and left {left}")
    return seconds if code == 130 else None


def main() -> None:
    parts = sys.argv[1:] or ["sizes", "interrupts"]
    hawkline = tool()
    with tempfile.TemporaryDirectory() as name:
        model, data, out = Path(name) / "model.json", Path(name) / "events.csv", Path(name) / "out"
        out.mkdir()
        write_model(model)
        simulate = ["simulate", model, "--to", 310_000, "--out"]
        print(f"{sum(run(hawkline, *simulate, data, '--json').output['counts'].values()):,} events")
        page = out / "report.html"
        for arguments in (["describe", data], ["score", model, data]) if "sizes" in parts else ():
            result = run(hawkline, *arguments, "--report", page, "--threads", 1, "--json")
            print(f"{arguments[0]}: {page.stat().st_size / 1e6:.2f} MB, {result.cpu:.0f} CPU s, {result.peak_megabytes:.0f} MB at the peak")
            page.unlink()

        jobs = [
            [*simulate, out / "path.csv"],
            ["describe", data, "--report", page],
            ["score", model, data, "--report", page],
            ["fit", data, "--out", out / "fit.json", "--report", page],
        ]
        for arguments in jobs if "interrupts" in parts else ():
            waits = [interrupt([*hawkline, *arguments], delay, out) for delay in (0.5, 2.5, 5)]
            print(f"{arguments[0]}: ended after", ", ".join(f"{wait:.2f} s" for wait in waits if wait is not None))


if __name__ == "__main__":
    main()
