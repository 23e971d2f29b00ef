"""Scores the market model by LOB-Bench's own code (Nagy and others, "LOB-Bench: Benchmarking Generative AI for Finance").

    python bench/lob_bench_scores.py DATA/lobster/aapl-hour-10-levels --split 36600

It needs github.com/peernagy/lob_bench on PYTHONPATH, with the packages that it imports. The models are fitted up to the split. The real
messages after it are cut into sequences of 500, and each is set beside simulated ones that start from the same real book, as LOB-Bench
does. A free run starts once, at the split, and is cut in the same way. The figures are means over the 21 unconditional scores.
"""

import argparse
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import Any

import data_loading
import metrics
import pandas as pd
import partitioning
import run_bench
import scoring
from harness import jobs, run, tool

LENGTH = 500
MODELS = {"market": "market", "Poisson book": "market factor=none"}

Sequence = tuple[pd.DataFrame, pd.DataFrame]
Scores = dict[str, list[Any]]


def read(messages: Path, book: Path) -> Sequence:
    """A pair, by LOB-Bench's reader. No score depends on the date. Its order ids have 32 bits, which keep simulated ones apart."""
    rows = data_loading.load_message_df(messages)
    # That reader takes any digits beyond the ninth for more nanoseconds.
    rows.time = rows.time.map(lambda time: round(time, 9))
    return data_loading.add_date_to_time(rows, "2000-01-03"), data_loading.load_book_df(book)


def cut(pair: Sequence) -> list[Sequence]:
    messages, book = pair
    return [
        (messages[first : first + LENGTH].reset_index(drop=True), book[first : first + LENGTH].reset_index(drop=True))
        for first in range(0, len(messages) - LENGTH + 1, LENGTH)
    ]


def seconds(times: pd.Series) -> pd.Series:
    return (times - times.dt.normalize()).astype("int64") / 1e9


def score(sequences: list[Sequence]) -> Scores:
    """Each of LOB-Bench's scores, for each sequence."""
    functions: dict[str, Callable[..., Any]] = {name: config["fn"] for name, config in run_bench.DEFAULT_SCORING_CONFIG.items()}
    return {name: [function(*sequence) for sequence in sequences] for name, function in functions.items()}


def distances(real: Scores, other: Scores) -> dict[str, tuple[float, float]]:
    """L1 and Wasserstein for each score, by the steps of LOB-Bench's score_data and with no bootstrap."""
    found = {}
    for name, config in run_bench.DEFAULT_SCORING_CONFIG.items():
        # Which real sequence a generated one belongs to does not enter an unconditional score.
        first, second = [partitioning.flatten(real[name])], [(partitioning.flatten(other[name]),)]
        binning = {key: value for key, value in scoring.get_kwargs(config).items() if key != "group_scores"}
        table = partitioning.get_score_table(first, second, *partitioning.group_by_score(first, second, **binning))
        found[name] = (metrics.l1_by_group(table, bootstrap_ci=False), metrics.wasserstein(table, bootstrap_ci=False))
    return found


def simulate(model: Path, data: Path, length: int, starts: list[str]) -> list[Sequence]:
    messages, book = model.with_suffix(".messages.csv"), model.with_suffix(".book.csv")
    run(jobs(), "sequences", model, data, messages, book, length, *starts)
    return cut(read(messages, book))


def report(label: str, found: dict[str, tuple[float, float]], *, each: bool) -> None:
    l1, wasserstein = zip(*found.values(), strict=True)
    print(f"{label:<52}{fmean(l1):7.3f}{fmean(wasserstein):13.3f}", flush=True)
    for name, pair in sorted(found.items(), key=lambda item: -sum(item[1])) if each else []:
        print(f"    {name:<48}{pair[0]:7.3f}{pair[1]:13.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="a folder with one LOBSTER pair of ten levels")
    parser.add_argument("--split", type=int, default=36600, help="the end of the fitting window, in seconds after midnight")
    parser.add_argument("--paths", type=int, default=4, help="simulated sequences for each real one, and free runs")
    parser.add_argument("--each", action="store_true", help="print each score's distances too")
    options = parser.parse_args()
    warnings.simplefilter("ignore")

    messages, book = read(next(options.data.glob("*message*")), next(options.data.glob("*orderbook*")))
    split = int((seconds(messages.time) < options.split).sum())
    test = cut((messages[split:], book[split:]))
    real = score(test)
    print(f"{f'{len(test)} real sequences of {LENGTH} messages':<52}{'L1':>7}{'Wasserstein':>13}")

    starts = [f"{seconds(sequence.time).iloc[0]:.9f}" for sequence, _ in test for _ in range(options.paths)]
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.json"
        for label, spec in MODELS.items():
            run(tool(), "fit", options.data, "--model", spec, "--to", options.split, "--out", model, "--json")
            started = simulate(model, options.data, LENGTH, starts)
            report(f"{label}, from each real start", distances(real, score(started)), each=options.each)
            free = simulate(model, options.data, LENGTH * len(test), starts[: options.paths])
            report(f"{label}, free runs", distances(real, score(free)), each=options.each)

    even, odd = ({name: values[first::2] for name, values in real.items()} for first in (0, 1))
    report("real, alternate sequences", distances(even, odd), each=options.each)
    report("real, the fitting window", distances(real, score(cut((messages[:split], book[:split])))), each=options.each)


if __name__ == "__main__":
    main()
