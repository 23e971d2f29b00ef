"""The parts of beside.py that need tick. Each yields a job, both times, and the objective with both its values.

All have about a million simulated events. tick has its default settings, but no penalty.
"""

import statistics
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from designs import EVENTS, Design, beside_simulation, blocks, dense, times_by_type, two_types
from harness import jobs, median_run, run, tool
from tick.hawkes import HawkesExpKern, HawkesSumExpKern, SimuHawkesExpKernels
from tick.hawkes.inference.hawkes_cumulant_matching import HawkesCumulantMatching

DECAYS = [1.0, 10.0, 100.0]
SPEC = "kernel=" + "+".join(f"exp(decay={decay})" for decay in DECAYS)


def timed(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def fit_and_score(make: Callable[[], object], truth: Design, table: Path) -> tuple[float, dict]:
    """The median time of a learner's fit, and Hawkline's score of its estimate."""
    times, learners = times_by_type(table), [make() for _ in range(3)]
    seconds = statistics.median(timed(lambda: learner.fit(times)) for learner in learners)
    estimate = Design(learners[0].baseline, learners[0].adjacency.reshape(truth.weights.shape), truth.decays)
    return seconds, run(tool(), "score", estimate.save(table.with_name("tick.json")), table, *window(truth)).output


def window(truth: Design) -> tuple:
    return "--from", 0, "--to", truth.end, "--threads", 1, "--json"


def gradient(folder: Path, _: Path) -> Iterator[tuple]:
    """From events in memory, with all that each lays out first. Times are the shortest, and memory the whole process's."""
    truth = dense(12, DECAYS)
    table, point = truth.simulate(folder), np.concatenate([truth.rates, truth.weights.ravel()])
    np.savez(folder / "arrays.npz", *times_by_type(table), decays=DECAYS, point=point)
    peer = [sys.executable, str(Path(__file__).with_name("tick_peer.py"))]
    theirs = min((run(peer, folder / "arrays.npz", truth.end) for _ in range(5)), key=lambda each: each.output["seconds"])
    once, often = (median_run(3, jobs(), "first-gradient", folder / "truth.json", SPEC, table, truth.end, count) for count in (1, 15))
    job, seconds = "first likelihood and gradient, 12 types, 3 decays", theirs.output["seconds"]
    values = [f"{each.output['logLikelihood']:,.3f}" for each in (theirs, once)]
    yield job, seconds, min(often.output["seconds"]), "log-likelihood", *values
    yield "the same in a new process, which compiles it", seconds, once.output["seconds"][0]
    whole = median_run(3, tool(), "fit", table, "--model", SPEC, *window(truth))
    peaks = [f"{each.peak_megabytes:.0f}" for each in (theirs, whole)]
    yield "the same, beside the whole command's fit", seconds, whole.cpu, "peak MB", *peaks


def free_decays(folder: Path, _: Path) -> Iterator[tuple]:
    """tick is given the true decays and fits by least squares. Hawkline's whole command finds them, by likelihood."""
    own, shared = dense(10), dense(10, [10.0])
    for name, truth, decays in (("100 decays", own, own.decays[:, :, 0].copy()), ("one decay", shared, None)):
        table = truth.simulate(folder)
        make = lambda: HawkesSumExpKern(np.array([10.0]), penalty="none") if decays is None else HawkesExpKern(decays, penalty="none")
        seconds, score = fit_and_score(make, truth, table)
        ours = median_run(3, tool(), "fit", table, "--model", "std-1", *window(truth))
        values = [f"{each['logLikelihood']:,.1f}" for each in (score, ours.output["fit"])]
        yield f"10 types, given {name}, beside a fit of 100 free ones", seconds, ours.cpu, "log-likelihood", *values


def least_squares(folder: Path, _: Path) -> Iterator[tuple]:
    truth = dense(12, DECAYS)
    table = truth.simulate(folder)
    seconds, score = fit_and_score(lambda: HawkesSumExpKern(np.array(DECAYS), penalty="none"), truth, table)
    ours = statistics.median(run(jobs(), "squares", SPEC, table, truth.end).output["seconds"])
    whole = median_run(3, tool(), "fit", table, "--method", "ls", "--model", SPEC, *window(truth))
    values = [f"{each['leastSquares']:.3f}" for each in (score, whole.output["fit"])]
    yield "least squares, 12 types, 3 decays", seconds, ours, "least squares", *values
    yield "the same, beside the whole command", seconds, whole.cpu


def simulation(folder: Path, _: Path) -> Iterator[tuple]:
    """The median of seven paths into memory."""
    for truth in (two_types(), dense(12)):
        theirs = []
        for seed in range(1, 8):
            weights, decays = truth.weights[:, :, 0].copy(), truth.decays[:, :, 0].copy()
            process = SimuHawkesExpKernels(weights, decays, truth.rates, end_time=truth.end, seed=seed, verbose=False)
            theirs.append({"seconds": timed(process.simulate), "events": process.n_total_jumps})
        yield f"simulation, {len(truth.rates)} types", *beside_simulation(theirs, truth.save(folder / "truth.json"), truth.end)


def tick_cumulants(table: Path, end: int, half_width: float) -> tuple[float, np.ndarray]:
    learner = HawkesCumulantMatching(half_width)
    learner._set("_end_times", float(end))
    learner._set_data(times_by_type(table))
    return timed(learner.compute_cumulants), learner.covariance


def cumulants(folder: Path, _: Path) -> Iterator[tuple]:
    truth = blocks(12, 4)
    table = truth.simulate(folder)
    for in_window in (20, 2000):
        half_width = in_window / 2 * truth.end / EVENTS
        ours = run(jobs(), "cumulants", table, truth.end, half_width).output
        seconds, covariance = tick_cumulants(table, truth.end, half_width)
        traces = [f"{np.trace(each):.4f}" for each in (covariance, ours["covariance"])]
        yield f"cumulants, 12 types, {in_window:,} events in a window", seconds, ours["seconds"], "trace of C", *traces


def hundred_types(folder: Path, _: Path) -> Iterator[tuple]:
    truth = blocks(100, 5)
    table = truth.simulate(folder)
    ours = run(tool(), "branching", table, "--threads", 1, "--json")
    seconds, _ = tick_cumulants(table, truth.end, ours.output["halfWidth"])
    error = f"{np.abs(ours.output['branching'] - truth.weights[:, :, 0]).mean():.3f}"
    yield "cumulants of 100 types, beside the whole of `branching`", seconds, ours.cpu, "mean error in G", "", error


PARTS = [gradient, free_decays, least_squares, simulation, cumulants, hundred_types]
