"""Reading and classifying a simulated LOBSTER pair: beside Sep's bare parse of the same numbers, and at ten times the size.

    python3 bench/reading.py

Needs Linux, and about 1 GB in the temporary folder.
"""

import tempfile
from pathlib import Path

from harness import jobs, median_run, run, tool
from scale import order_book


def measure(hawkline: list[str], bench: list[str], pairs: list[Path]) -> None:
    baseline = None
    for messages in pairs:
        book = messages.with_name(messages.name.replace("message", "orderbook"))
        megabytes = (messages.stat().st_size + book.stat().st_size) / 1e6
        timed = run(bench, "lobster", messages, book, 3 if baseline else 10).output
        command = median_run(3, hawkline, "events", messages, "--json")
        baseline = baseline or (megabytes, command)
        print(
            f"{timed['rows']:11,} rows, {megabytes:4.0f} MB ({megabytes / baseline[0]:.1f} x): "
            f"Sep {timed['sepSeconds']:.3f} s, Hawkline {timed['hawklineSeconds']:.3f} s "
            f"({timed['hawklineSeconds'] / timed['sepSeconds']:.2f} x Sep); "
            f"the whole command {command.cpu:.2f} s CPU ({command.cpu / baseline[1].cpu:.1f} x), "
            f"peak {command.peak_megabytes:.0f} MB ({command.peak_megabytes / baseline[1].peak_megabytes:.1f} x)",
            flush=True,
        )


def main() -> None:
    hawkline, bench = tool(), jobs()
    with tempfile.TemporaryDirectory() as small, tempfile.TemporaryDirectory() as large:
        measure(hawkline, bench, [order_book(hawkline, Path(small), 1), order_book(hawkline, Path(large), 10)])


if __name__ == "__main__":
    main()
