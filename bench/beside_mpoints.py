"""The parts of beside.py that need mpoints. Each yields a job, both times, and the objective with both its values."""

import csv
import json
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from designs import beside_simulation, state_path
from harness import jobs, median_run, run, tool
from mpoints.hybrid_hawkes_exp import HybridHawkesExp

STATES = ["sell++", "sell+", "neutral", "buy+", "buy++"]
TYPES = ["sell", "buy"]


def read_events(path: Path, column: str) -> tuple:
    """The times, types and states of a table's events, as mpoints takes them."""
    with path.open() as file:
        rows = [row for row in csv.DictReader(file) if row["type"]]
    return (
        np.array([float(row["time"]) for row in rows]),
        np.array([TYPES.index(row["type"]) for row in rows]),
        np.array([STATES.index(row[column]) for row in rows]),
    )


def read_parameters(path: Path) -> np.ndarray:
    """A model file in mpoints' terms: kernels are alpha exp(-beta t), indexed [source, state, target]."""
    rates, alphas, betas = np.zeros(2), np.zeros((2, 5, 2)), np.ones((2, 5, 2))
    for intensity in json.loads(path.read_text())["intensities"]:
        target = TYPES.index(intensity["type"])
        rates[target] = intensity["baseline"]["rate"]
        for term in intensity["kernels"]:
            at = TYPES.index(term["source"]), STATES.index(term["state"]), target
            alphas[at], betas[at] = term["weight"] * term["decay"], term["decay"]
    return HybridHawkesExp.parameters_to_array(rates, alphas, betas)


def gradient(folder: Path, _: Path) -> Iterator[tuple]:
    """The shortest of many passes."""
    model, table, end = state_path(folder)
    events, parameters, peer = read_events(table, "state"), read_parameters(model), HybridHawkesExp(2, 5, TYPES, STATES)
    times = []
    for _ in range(21):
        start = time.process_time()
        value = peer.log_likelihood_of_events(parameters, *events, 0.0, end)
        peer.gradient(parameters, *events, 0.0, end)
        times.append(time.process_time() - start)
    for ours in run(jobs(), "gradient", model, table, 0, end, 1).output["widths"][:2]:
        job = f"value and gradient, {len(events[0]):,} events, {ours['bits']} bits"
        yield job, min(times), ours["gradientSeconds"], "log-likelihood", f"{value:,.4f}", f"{ours['logLikelihood']:,.4f}"


def simulation(folder: Path, _: Path) -> Iterator[tuple]:
    """The median of seven paths, in seconds for a million events."""
    model, _, end = state_path(folder)
    transitions, peer = json.loads(model.read_text())["states"]["transitions"], HybridHawkesExp(2, 5, TYPES, STATES)
    peer.set_transition_probabilities(np.array([transitions[name] for name in TYPES]).transpose(1, 0, 2).copy())
    peer.set_hawkes_parameters(*HybridHawkesExp.array_to_parameters(read_parameters(model), 2, 5))
    np.random.seed(1)
    theirs = []
    for _ in range(7):
        start = time.process_time()
        events = len(peer.simulate(0, 5 * end, max_number_of_events=5_000_000)[0])
        theirs.append({"seconds": time.process_time() - start, "events": events})
    yield "simulation with states, a million events", *beside_simulation(theirs, model, 5 * end)


def five_start_fit(events: tuple, start: float, end: float) -> float:
    """The procedure of Morariu-Patrichi and Pakkanen, A.2.2. A fourth random start stands in for the previous day's fit."""
    np.random.seed(1)
    times, types, _ = events
    plain = HybridHawkesExp(2, 1, TYPES, ["any"]).estimate_hawkes_parameters(times, types, np.zeros_like(types), start, end)[0]
    rates, alphas, betas = HybridHawkesExp.array_to_parameters(plain.x, 2, 1)
    guess = HybridHawkesExp.parameters_to_array(rates, alphas.repeat(5, axis=1), betas.repeat(5, axis=1))
    peer = HybridHawkesExp(2, 5, TYPES, STATES)
    return -peer.estimate_hawkes_parameters(*events, start, end, given_guesses=[guess], number_of_random_guesses=4)[0].fun


def fit(folder: Path, day: Path) -> Iterator[tuple]:
    """mpoints' optimiser alone, beside whole commands."""
    window = run(tool(), "events", day, "--out", folder / "day.csv", "--json").output["window"]
    events = read_events(folder / "day.csv", "imbalance_state")
    start = time.process_time()
    value = five_start_fit(events, float(window["from"]), float(window["to"]))
    theirs = time.process_time() - start
    for search in ("normal", "local"):
        ours = median_run(9, tool(), "fit", day, "--model", "ksd-I-1", "--search", search, "--threads", 1, "--json")
        job = f"ksd-I-1, {len(events[0]):,} events, --search {search}"
        yield job, theirs, ours.cpu, "log-likelihood", f"{value:,.2f}", f"{ours.output['fit']['logLikelihood']:,.2f}"
    ours = median_run(3, tool(), "compare", day, "--events", "trades", "--set", "sfendourakis", "--threads", 1, "--json")
    yield f"that one fit, beside 43 models of the day's {ours.output['events']:,} trades", theirs, ours.cpu


PARTS = [gradient, simulation, fit]
