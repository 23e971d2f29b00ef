"""tick's first likelihood and gradient, in a process of its own so that its memory can be read: tick_peer.py ARRAYS.npz END."""

import json
import sys
import time

import numpy as np
from tick.hawkes import ModelHawkesSumExpKernLogLik


def main(path: str, end: str) -> None:
    arrays = dict(np.load(path))
    decays, point = arrays.pop("decays"), arrays.pop("point")
    start = time.process_time()
    model = ModelHawkesSumExpKernLogLik(decays, n_threads=1).fit(list(arrays.values()), end_times=float(end))
    loss, _ = model.loss(point), model.grad(point)
    seconds = time.process_time() - start

    # Its loss is for one event, and relative to Poisson processes of rate 1.
    json.dump({"seconds": seconds, "logLikelihood": -loss * model.n_jumps - len(arrays) * float(end)}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
