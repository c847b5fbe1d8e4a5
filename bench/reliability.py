"""Crude Monte Carlo on RP8 in OpenTURNS. Prints the samples, failures and seconds of the sampling alone."""
import json
import sys
import time

import openturns as ot

way, block, blocks, seed = sys.argv[1], *map(int, sys.argv[2:])
ot.RandomGenerator.SetSeed(seed)

moments = [(120, 12)] * 4 + [(50, 10), (40, 8)]
joint = getattr(ot, "JointDistribution", None) or ot.ComposedDistribution
variables = joint([ot.LogNormalMuSigma(mean, sd).getDistribution() for mean, sd in moments])
margin = ot.SymbolicFunction([f"x{i}" for i in range(1, 7)], ["x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6"])


def by_algorithm():
    event = ot.ThresholdEvent(ot.CompositeRandomVector(margin, ot.RandomVector(variables)), ot.LessOrEqual(), 0)
    algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate() * block * blocks


def by_samples():
    return sum(margin(variables.getSample(block)).computeEmpiricalCDF([0]) * block for _ in range(blocks))


started = time.perf_counter()
failures = {"algorithm": by_algorithm, "samples": by_samples}[way]()
seconds = time.perf_counter() - started
print(json.dumps({"samples": block * blocks, "failures": round(failures), "seconds": seconds, "version": ot.__version__}))
