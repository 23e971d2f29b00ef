"""Time and peak memory of whole fits of simulated events, against a baseline of the first size.

    python3 bench/scale.py [MILLIONS...]

By default 1, 10 and 100 million. The last needs 14 GB of memory, and 7 GB in the temporary folder.
"""

import sys
import tempfile
from pathlib import Path

from harness import MODELS, run, tool


def table(hawkline: list[str], folder: Path, millions: int) -> Path:
    path = folder / "table.csv"
    run(hawkline, "simulate", MODELS / "state-kernels-intc.json", "--to", 52_500 * millions, "--out", path, "--json")
    return path


def order_book(hawkline: list[str], folder: Path, millions: int) -> Path:
    """The demo's day over and over, as one long LOBSTER pair whose clock runs fast enough to stay within the format's range."""
    speed = max(10, millions)
    events = run(hawkline, "demo", "--out", folder / "demo", "--json").output["fit"]["events"]
    messages = [line.split(",", 1) for line in next((folder / "demo").glob("*message*")).read_text().splitlines(keepends=True)]
    book = next((folder / "demo").glob("*orderbook*")).read_text()
    with (folder / "long_message_1.csv").open("w") as long_messages, (folder / "long_orderbook_1.csv").open("w") as long_book:
        for day in range(-(-millions * 1_000_000 // events)):
            long_messages.writelines(f"{(float(time) - 34_200 + 23_400 * day) / speed:.9f},{rest}" for time, rest in messages)
            long_book.write(book)
    return folder / "long_message_1.csv"


def main() -> None:
    hawkline = tool()
    with tempfile.TemporaryDirectory() as folder:
        for make, specs in ((table, ["kernel=exp kernel-state=state"]), (order_book, ["ksd-I-1", "msd-I-S1-3"])):
            baselines = {}
            for millions in [int(size) for size in sys.argv[1:]] or (1, 10, 100):
                path = make(hawkline, Path(folder), millions)
                for spec in specs:
                    fit = run(hawkline, "fit", path, "--model", spec, "--json")
                    baseline = baselines.setdefault(spec, fit)
                    print(
                        f"{make.__name__:10} {spec:30} {fit.output['fit']['events']:11,} events {fit.wall:5.1f} s on the clock, "
                        f"{fit.cpu:5.1f} s CPU ({fit.cpu / baseline.cpu:.1f} x), peak {fit.peak_megabytes:5.0f} MB, "
                        f"converged: {fit.output['fit']['converged']}",
                        flush=True,
                    )


if __name__ == "__main__":
    main()
