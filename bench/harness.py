"""What the benchmarks share: building Hawkline, and running it while counting its CPU time and memory."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MODELS = ROOT / "tests" / "Hawkline.Tests" / "Fixtures" / "models"


@dataclass(frozen=True)
class Run:
    """One finished process. CPU is user plus system time over all its threads, start-up included."""

    output: dict
    cpu: float
    wall: float
    peak_megabytes: float


def build(project: str) -> list[str]:
    """Builds a project, and returns the command that starts it."""
    folder = ROOT / project
    subprocess.run(["dotnet", "build", folder, "-c", "Release", "-v", "quiet"], check=True, stdout=subprocess.DEVNULL)
    return ["dotnet", str(folder / "bin" / "Release" / "net10.0" / f"{folder.name}.dll")]


def run(command: list[str], *arguments: object) -> Run:
    """Runs a command that prints one JSON document."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen([*command, *map(str, arguments)], stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if status != 0:
            raise SystemExit(errors.read())
        return Run(json.load(output), usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1000)


def median_run(repeats: int, command: list[str], *arguments: object) -> Run:
    """The run with the median CPU time."""
    return sorted((run(command, *arguments) for _ in range(repeats)), key=lambda each: each.cpu)[repeats // 2]
