"""What the benchmarks share: building Hawkline, and running it while counting its CPU time and memory."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MODELS = ROOT / "tests" / "Hawkline.Tests" / "Fixtures" / "models"

# A child's peak memory starts at its parent's, so a small process starts each command and reports on it.
METER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
if status != 0:
    sys.exit(1)
print(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, file=sys.stderr)
"""


@dataclass(frozen=True)
class Run:
    """One finished process. CPU is user plus system time over all its threads, start-up included."""

    output: dict
    cpu: float
    wall: float
    peak_megabytes: float


def dotnet(*arguments: object) -> None:
    done = subprocess.run(["dotnet", *map(str, arguments)], cwd=ROOT, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stdout + done.stderr)


@cache
def tool() -> list[str]:
    """The command as users get it: packed and installed afresh, unless the variable HAWKLINE names one."""
    if "HAWKLINE" in os.environ:
        return [os.environ["HAWKLINE"]]
    folder = ROOT / "artifacts" / "bench"
    shutil.rmtree(folder, ignore_errors=True)
    dotnet("pack", "src/Hawkline.Cli", "--output", folder / "packages")
    dotnet("tool", "install", "Hawkline.Cli", "--tool-path", folder, "--source", folder / "packages")
    return [str(folder / "hawkline")]


@cache
def jobs() -> list[str]:
    """The program that times the library inside its own process."""
    dotnet("build", "bench/Hawkline.Bench", "-c", "Release")
    return ["dotnet", str(ROOT / "bench" / "Hawkline.Bench" / "bin" / "Release" / "net10.0" / "Hawkline.Bench.dll")]


def run(command: list[str], *arguments: object) -> Run:
    """Runs a command that prints one JSON document."""
    done = subprocess.run([sys.executable, "-S", "-c", METER, *command, *map(str, arguments)], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    return Run(json.loads(done.stdout), *map(float, done.stderr.splitlines()[-1].split()))


def median_run(repeats: int, command: list[str], *arguments: object) -> Run:
    """The run with the median CPU time."""
    return sorted((run(command, *arguments) for _ in range(repeats)), key=lambda each: each.cpu)[repeats // 2]


def lobster_day(folder: Path, given: str | None) -> Path:
    """The day given, or else the demo's simulated one."""
    if given is None:
        run(tool(), "demo", "--out", folder / "simulated", "--json")
    return Path(given) if given else folder / "simulated"
