"""Checking the engine's ranks against the baseline's."""

import math
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bench import TOLERANCE, Bench
from measure import Measurement


def read_ranks(path: Path) -> NDArray[np.void]:
    """Sorted by id. The URLs of `mkgraph names` end in their id, after "="."""
    with path.open(encoding="ascii") as file:
        ranks: NDArray[np.void] = np.loadtxt(
            (line.rpartition("=")[2] for line in file), delimiter="\t", ndmin=1,
            dtype=[("id", np.uint32), ("score", np.float64)])
    return ranks[np.argsort(ranks["id"], kind="stable")]


class Reference:
    """The ranks that a run of the baseline wrote."""

    def __init__(self, bench: Bench, baseline: Measurement, ranks_file: Path) -> None:
        self.bench = bench
        self.report = baseline.report
        self.bound: float = baseline.report["error_bound"]
        self.ranks = read_ranks(ranks_file)
        bench.check(self.bound <= TOLERANCE, f"baseline stopped at a bound of {self.bound:g}")

    def check_counts(self, run: Measurement) -> None:
        for key in ("nodes", "edges"):
            self.bench.check(run.report[key] == self.report[key],
                             f"prgraph has {run.report[key]} {key}, baseline {self.report[key]}")

    def check_ranks(self, run: Measurement, ranks_file: Path) -> float:
        """Both are within their bounds of the truth, so their L1 distance, which this returns,
        must be within the two bounds added."""
        self.check_counts(run)
        ranks = read_ranks(ranks_file)
        distance = math.inf
        if np.array_equal(ranks["id"], self.ranks["id"]):
            distance = float(np.abs(ranks["score"] - self.ranks["score"]).sum())
        allowed = self.bound + run.report["error_bound"]
        self.bench.check(distance <= allowed,
                         f"the ranks are {distance:g} from the baseline's; {allowed:g} is allowed")
        return distance
