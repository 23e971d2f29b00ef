"""Fits one path with the aslsd package, and prints its CPU time and its model as JSON: aslsd_peer.py exp|gauss EVENTS.csv END."""

import json
import sys
import time

import numpy as np
from aslsd.functionals.kernels.basis_kernels.basis_kernel_exponential import ExponentialKernel
from aslsd.functionals.kernels.basis_kernels.basis_kernel_gaussian import GaussianKernel
from aslsd.functionals.kernels.kernel import KernelModel
from aslsd.models.hawkes.linear.mhp import MHP
from aslsd.stats.events.process_path import ProcessPath
from scipy.stats import norm


def main(kind: str, events: str, end: str, steps: str = "1000") -> None:
    times = np.loadtxt(events, delimiter=",", skiprows=1, usecols=0)
    model = MHP([[KernelModel(ExponentialKernel() if kind == "exp" else GaussianKernel())]])
    start = time.process_time()
    # Without is_grad_target the weight collapses to zero.
    rates, kernels = model.fit(ProcessPath([times], float(end)), n_iter=int(steps), is_grad_target=True, seed=1)
    seconds = time.process_time() - start
    weight, *shape = map(float, kernels[0][0])
    if kind == "exp":
        term = {"weight": weight, "decay": shape[0]}
    else:
        # Its Gaussian is cut at zero but not renormalised.
        term = {"weight": weight * norm.cdf(shape[1] / shape[0]), "scale": shape[0], "location": shape[1]}
    intensity = {"type": "a", "baseline": {"kind": "constant", "rate": float(rates[0])}, "kernels": [{"source": "a", "kind": kind, **term}]}
    json.dump({"seconds": seconds, "model": {"format": "hawkline-model", "version": 1, "types": ["a"], "intensities": [intensity]}}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
