"""The suites on the solver: its passes, its reading of the disk, and starting again."""

import math
import os
from pathlib import Path

import numpy as np

from bench import TOLERANCE, Bench, Limits, Target, print_targets
from graphs import Graph
from machine import disk_rate
from tables import mib_text, print_table, seconds_text

KRON = Graph("kron", 19, 16, 1)
PUBLIC_GRAPHS = {"cnr-2000": ("cnr-2000/cnr-2000.graph-txt.gz", 48),
                 "Wikispeedia": ("wikispeedia/links.tsv", 19)}
SAMPLE_PASSES = 12
CHECKPOINT_SECONDS = 60
CHANGED_SHARES = (0.001, 0.01)


def _plain_passes(bench: Bench, graph_file: Path) -> int:
    """Plain steps are sure to reach the tolerance within so many."""
    enough = math.ceil(math.log(TOLERANCE * 0.15 / 2) / math.log(0.85))
    bounds = bench.rank(graph_file, Limits(), ["--iterations", enough]).report["pass_bounds"]
    return next(done for done, bound in enumerate(bounds, 1) if bound <= TOLERANCE)


def passes_suite(bench: Bench, graph: Graph) -> None:
    sources = {str(graph): (bench.files.binary(graph), "11" if graph == KRON else "")}
    public = os.environ.get("PRGRAPH_TEST_DATA")
    for name, (path, most_passes) in PUBLIC_GRAPHS.items() if public else ():
        sources[name] = (Path(str(public)) / path, str(most_passes))

    graph_file = bench.scratch / "graph.prg"
    rows = []
    for name, (source, target) in sources.items():
        bits = bench.convert(source, graph_file, Limits()).report["bits_per_edge"]
        passes = bench.rank(graph_file, Limits()).report["passes"]
        plain = _plain_passes(bench, graph_file)
        rows.append([name, f"{bits:.2f}", str(plain), str(passes), target])
    print_table("Passes to a proven 1e-6" + ("" if public else "; set PRGRAPH_TEST_DATA for more"),
                ["Graph", "Bits an edge", "Plain steps", "prgraph", "Target"], rows)


def disk_suite(bench: Bench, graph: Graph) -> None:
    """The cached run's budget holds the vectors, and leaves next to no room for decoded blocks."""
    graph_file = bench.scratch / "graph.prg"
    size = bench.convert(bench.files.binary(graph), graph_file, Limits()).report["file_bytes"]
    limits = Limits(memory_mib=bench.budget_mib(512))
    passes = ["--max-passes", str(SAMPLE_PASSES)]
    cached, dropped = (size / bench.rank(graph_file, limits, options).report["seconds_per_pass"]
                       for options in (passes, [*passes, "--drop-cache"]))
    disk = disk_rate(graph_file)
    print_table(f"{graph}: the rate at which a pass reads the file", ["From", "MiB/s"],
                [["the page cache", mib_text(cached)],
                 ["the disk (--drop-cache)", mib_text(dropped)],
                 ["the disk, doing nothing else", mib_text(disk)]])
    print_targets("Targets", [Target("With --drop-cache, against the lower of the other two",
                                     dropped / min(cached, disk), at_least=0.7)])


def _change_edges(source: Path, changed: Path, share: float) -> None:
    """Some edges take the destination of a random other edge."""
    pairs = np.fromfile(source, dtype="<u4").reshape(-1, 2)
    count = round(share * len(pairs))
    chosen, lenders = np.random.default_rng(1).integers(len(pairs), size=(2, count))
    pairs[chosen, 1] = pairs[lenders, 1]
    pairs.tofile(changed)


def restart_suite(bench: Bench, graph: Graph) -> None:
    graph_file, ranks_file = bench.scratch / "graph.prg", bench.scratch / "ranks.tsv"
    bench.convert(bench.files.binary(graph), graph_file, Limits())
    plain = bench.rank(graph_file, Limits(), ["-o", ranks_file]).report
    saving = bench.rank(graph_file, Limits(), ["--checkpoint", bench.scratch / "saved",
                                               "--checkpoint-every", 0]).report
    save_seconds = (saving["solve_seconds"] - plain["solve_seconds"]) / (saving["passes"] - 1)
    print_targets(f"{graph}: a checkpoint takes {seconds_text(save_seconds)} s", [
        Target("Checkpoints at the default interval, in % of the time",
               100 * save_seconds / CHECKPOINT_SECONDS, at_most=5)])

    rows = []
    for share in CHANGED_SHARES:
        _change_edges(bench.files.binary(graph), bench.scratch / "changed.bin", share)
        bench.convert(bench.scratch / "changed.bin", graph_file, Limits())
        cold = bench.rank(graph_file, Limits()).report["passes"]
        warm = bench.rank(graph_file, Limits(), ["--start", ranks_file]).report["passes"]
        rows.append([f"{share:.1%}", str(cold), str(warm)])
    print_table("Passes after some edges change", ["Changed", "From scratch", "With --start"], rows)
