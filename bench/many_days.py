"""Fits of simulated days at the size of Mucciante and Sancetta's AMZN sample, beside the time that parsing them takes.

    python3 bench/many_days.py [FOLDER [PART...]]

The parts are days (3 GB of files) and wide (2,000 coefficients). Files in FOLDER are kept and used again. Everything runs on one thread.
"""

import sys
import tempfile
from pathlib import Path

from harness import jobs, run, tool

BINS = "kernel=exp cross=none factor=bins(*)"
POSITIVE = "kernel=exp cross=none factor=positive(*)"


def simulated(folder: Path, days: int, updates: int, columns: int, events: int) -> list[Path]:
    if not (folder / "done").exists():
        run(jobs(), "covariate-days", folder, days, updates, columns, events)
        (folder / "done").touch()
    return sorted(folder.glob("day*.csv"))


def fit(label: str, files: list[Path], spec: str, method: str, parsing: tuple[float, float]) -> None:
    done = run(tool(), "fit", *files, "--model", spec, "--method", method, "--threads", 1, "--json")
    summary, kernel = done.output["fit"], done.output["intensities"][0]["kernels"][0]
    print(
        f"{label:<22}{method:<15}{done.cpu:7.1f} s {done.peak_megabytes:6.0f} MB"
        f"  {done.cpu / parsing[0]:.1f} x Hawkline's parse, {done.cpu / parsing[1]:.1f} x Sep's; {summary['events']:,} events,"
        f" converged {summary['converged']}, weight {kernel['weight']:.3f} (0.5), decay {kernel['decay']:.2f} (20)",
        flush=True,
    )


def parse(label: str, files: list[Path], reader: str) -> float:
    done = run(jobs(), "parse-tables", reader, *files)
    print(f"{label:<22}{reader + ' parse':<15}{done.cpu:7.1f} s {done.peak_megabytes:6.0f} MB  {done.output['rows']:,} rows", flush=True)
    return done.cpu


def measure(folder: Path, parts: list[str]) -> None:
    if "days" in parts:
        days = simulated(folder / "days", days=42, updates=408_000, columns=22, events=15_000)
        for files in (days[:4], days):
            label = f"{len(files)} days, K = 177"
            parsing = parse(label, files, "hawkline"), parse(label, files, "sep")
            for method in ("alternating", "mle"):
                fit(label, files, BINS, method, parsing)
    if "wide" in parts:
        for label, spec, files in (
            ("bins, K = 2,001", BINS, simulated(folder / "bins", days=4, updates=50_000, columns=250, events=15_000)),
            ("positive, K = 2,000", POSITIVE, simulated(folder / "positive", days=4, updates=5_000, columns=2000, events=2_500)),
        ):
            parsing = parse(label, files, "hawkline"), parse(label, files, "sep")
            for method in ("alternating", "mle"):
                fit(label, files, spec, method, parsing)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(sys.argv[1] if len(sys.argv) > 1 else scratch), sys.argv[2:] or ["days", "wide"])
