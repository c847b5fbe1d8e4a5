"""The direct method in NumPy: a matrix product over the steps where a load changes, with a process on each core.

Usage: bridge-baseline.py WORKLOAD HISTORIES. bench/workload.js writes the workload. Prints each target's 95% fractile.
"""
import os
import sys
from multiprocessing import Pool

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402

BLOCK = 512  # steps in one product, so that it stays in the cache

with open(sys.argv[1]) as file:
    steps = int(file.readline().split()[0])
    table = np.loadtxt(file)
loads, effects = table[:, :6], table[:, 6:].astype(np.float32)
variable = int(np.count_nonzero(loads[:, 0]))


def intensities(rng, load, count):
    _, family, reversible, _, location, scale = load
    x = (rng.normal, rng.lognormal, rng.gumbel)[int(family)](location, scale, count)
    return x * rng.choice((-1, 1), count) if reversible else x


def path(rng, load):
    duration, probability = int(load[0]), load[3]
    pulses = np.zeros(-(-steps // duration), np.float32)
    loaded = np.flatnonzero(rng.random(pulses.size, np.float32) < probability)
    pulses[loaded] = intensities(rng, load, loaded.size)
    return np.repeat(pulses, duration)[:steps]


def history(seed):
    rng = np.random.default_rng(seed)
    paths = np.stack([path(rng, load) for load in loads[:variable]])
    changes = np.concatenate(([True], (paths[:, 1:] != paths[:, :-1]).any(axis=0)))
    events = np.ascontiguousarray(paths[:, changes].T)
    maxima = [(events[i : i + BLOCK] @ effects[:variable]).max(axis=0) for i in range(0, len(events), BLOCK)]
    permanent = np.array([intensities(rng, load, 1)[0] for load in loads[variable:]])
    return np.max(maxima, axis=0) + permanent @ effects[variable:]


if __name__ == "__main__":
    with Pool() as pool:
        samples = pool.map(history, range(int(sys.argv[2])))
    print(*np.quantile(samples, 0.95, axis=0, method="inverted_cdf"), sep="\n")
