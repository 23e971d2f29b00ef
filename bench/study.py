"""A study of 500 simulated stock-days with five models: two cores against one, and its memory against a fifth of the days.

    python3 bench/study.py [FOLDER [STEP...]]

The steps are `make`, `compare`, `memory` and `real`; by default, all. `real` times the 43 models of Sfendourakis and Muni Toke on
LOBSTER's AMZN day, if the folder that HAWKLINE_DATA names has it as lobster/amzn-day. Needs Linux and two cores.
"""

import datetime
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from harness import ROOT, run, tool

MODELS = ["poisson", "std-1", "std-2", "ksd-I-1", "msd-I-S2-2"]
INSTRUMENTS, DAYS, ROWS = 10, 50, 2500
PAPER = [
    *(f"{family}-{terms}" for family in ("std", "msd-I", *(f"msd-{i}S{s}" for i in ("", "I-") for s in (1, 2, 3))) for terms in range(1, 6)),
    *(f"ksd-{state}-1" for state in ("I", "S1", "S2")),
]


def define(path: Path, inputs: str, models: list[str], more: str = "") -> Path:
    path.write_text(f"inputs = [{json.dumps(inputs)}]\nmodels = {json.dumps(models)}\n{more}")
    return path


def make(hawkline: list[str], folder: Path) -> None:
    """Cuts simulated LOBSTER days into short ones, each a stretch of its own."""
    pieces = []
    for number in range(INSTRUMENTS * DAYS):
        if not pieces:
            run(hawkline, "demo", "--seed", number + 1, "--out", folder / "demo", "--json")
            pair = [next((folder / "demo").glob(f"*{part}*")).read_text().splitlines(keepends=True) for part in ("message", "orderbook")]
            pieces = [[rows[start : start + ROWS] for rows in pair] for start in range(0, len(pair[0]) - ROWS, ROWS)]
        day = datetime.date(2026, 1, 1) + datetime.timedelta(number % DAYS)
        for part, rows in zip(("message", "orderbook"), pieces.pop()):
            (folder / f"SIMULATED{number // DAYS}_{day}_{part}_1.csv").write_text("".join(rows))


def study(hawkline: list[str], file: Path, cores: int):
    """Pinned to its cores, so that the runtime's own threads get no others."""
    out = file.with_suffix(f".{cores}")
    shutil.rmtree(out, ignore_errors=True)
    pinned = ["taskset", "--cpu-list", ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores])), *hawkline]
    result = run(pinned, "study", "run", file, "--out", out, "--json")
    print(
        f"{result.output['done']:4} days on {cores} core(s): {result.wall:6.1f} s on the clock, {result.cpu:6.1f} s CPU, "
        f"peak {result.peak_megabytes:4.0f} MB",
        flush=True,
    )
    return result, out


def compare(hawkline: list[str], folder: Path) -> None:
    file = define(folder / "all.toml", "SIMULATED*message*", MODELS)
    (one, first), (two, second) = study(hawkline, file, 1), study(hawkline, file, 2)
    same = all(table.read_bytes() == (second / table.name).read_bytes() for table in first.glob("*.csv"))
    print(f"two cores are {one.wall / two.wall:.2f} times faster; the tables are {'the same' if same else 'DIFFERENT'}")


def memory(hawkline: list[str], folder: Path) -> None:
    study(hawkline, define(folder / "fifth.toml", "SIMULATED?_2026-02-1?_message*", MODELS), 2)


def real(hawkline: list[str], folder: Path) -> None:
    day = ROOT / os.environ.get("HAWKLINE_DATA", "") / "lobster" / "amzn-day"
    if not day.exists():
        print("skipped the real day: set HAWKLINE_DATA to a folder that has lobster/amzn-day")
        return
    print(f"AMZN's trades, {len(PAPER)} models:")
    study(hawkline, define(folder / "real.toml", str(day), PAPER, 'events = "trades"'), 1)


def main() -> None:
    hawkline = tool()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else scratch).resolve()
        folder.mkdir(exist_ok=True)
        for step in (make, compare, memory, real):
            if step.__name__ in sys.argv[2:] or len(sys.argv) <= 2:
                step(hawkline, folder)


if __name__ == "__main__":
    main()
