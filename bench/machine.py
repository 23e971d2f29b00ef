"""How well Hawkline uses the processor: vector widths, threads, precompilation and caches. Needs Linux, two cores and numpy.

    python3 bench/machine.py [LOBSTER_DAY]
"""

import sys
import tempfile
from pathlib import Path

from designs import dense, state_path
from harness import MODELS, jobs, lobster_day, median_run, run, tool


def widths(folder: Path) -> None:
    print("| bits | value and gradient, ms | with the Hessian, ms | its exponentials alone, ms | over those |\n|--:|--:|--:|--:|--:|")
    model, table, end = state_path(folder)
    for each in run(jobs(), "gradient", model, table, 0, end, 1).output["widths"]:
        gradient, hessian, limit = (1000 * each[f"{key}Seconds"] for key in ("gradient", "hessian", "exponential"))
        print(f"| {each['bits']} | {gradient:.1f} | {hessian:.1f} | {limit:.2f} | {gradient / limit:.1f} |")


def commands(folder: Path, day: Path) -> None:
    print("\n| fit | one thread, s | two threads, s | times faster | portable, s | times slower |\n|---|--:|--:|--:|--:|--:|")
    for name, arguments in (
        ("`poisson` on the day", [day, "--model", "poisson"]),
        ("`ksd-I-1` on the day", [day, "--model", "ksd-I-1"]),
        ("the default model on the day", [day]),
        ("`std-1` on 10 types and a million events", [dense(10).simulate(folder), "--model", "std-1"]),
    ):
        one, two, portable = (
            median_run(5, command, "fit", *arguments, "--threads", threads, "--json").wall
            for command, threads in ((tool(), 1), (tool(), 2), (["env", "HAWKLINE_PORTABLE=1", *tool()], 1))
        )
        print(f"| {name} | {one:.2f} | {two:.2f} | {one / two:.1f} | {portable:.2f} | {portable / one:.1f} |", flush=True)


def stochastic_steps() -> None:
    print("\n| kernel | events | one step of ASLSD, ms |\n|---|--:|--:|")
    for kind in ("exp", "gauss"):
        for end in (10_000, 100_000, 3_000_000):
            timed = run(jobs(), "steps", MODELS / f"{kind}-1d.json", end).output
            print(f"| {kind} | {timed['events']:,} | {1000 * timed['stepSeconds']:.3f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        widths(Path(scratch))
        commands(Path(scratch), lobster_day(Path(scratch), sys.argv[1] if len(sys.argv) > 1 else None))
        stochastic_steps()
