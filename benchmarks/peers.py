"""The in-memory engines that prgraph is set beside."""

import json
import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

import numpy as np

from bench import TOLERANCE, Bench
from graphs import Graph, cached, creating
from measure import Command, CommandFailed, Measurement, measure

MAX_PASSES = 200
# GAP stops on a pass's L1 change, which is (1 - damping) / damping times our bound.
GAP_TOLERANCE = 1.76e-7
PCPM_PASSES = 20


@dataclass(frozen=True)
class Result:
    """One engine on one graph; None for what it does not do or does not tell."""
    name: str
    peak_rss_bytes: int
    load_seconds: Optional[float] = None
    seconds_per_pass: Optional[float] = None
    passes: Optional[int] = None
    solve_seconds: Optional[float] = None
    total_seconds: Optional[float] = None


def _run(bench: Bench, name: str, command: Command) -> Measurement:
    environment = {"OMP_NUM_THREADS": str(bench.threads)}
    return bench.fastest(name, lambda: measure(command, cwd=bench.scratch, environment=environment))


def _number(run: Measurement, pattern: str) -> float:
    found = re.search(pattern, run.stdout, re.MULTILINE)
    if not found:
        raise CommandFailed(f"no line matches {pattern!r} in:\n{run.stdout[-2000:]}")
    return float(found.group(1))


def run_baseline(bench: Bench, graph: Graph, ranks_file: Path) -> Measurement:
    run = _run(bench, "baseline", [bench.programs / "baseline", "-t", TOLERANCE,
                                   bench.files.binary(graph), MAX_PASSES, ranks_file])
    return replace(run, report=json.loads(run.stdout))


def baseline_result(run: Measurement) -> Result:
    """Its total leaves out writing the ranks, which the others are not asked to do."""
    load, solve = run.report["load_seconds"], run.report["solve_seconds"]
    return Result("baseline, binary", run.peak_rss_bytes, load, run.report["seconds_per_pass"],
                  run.report["passes"], solve, load + solve)


def run_gap(bench: Bench, program: Path, graph: Graph) -> Result:
    edge_list = bench.scratch / "graph.el"  # it takes the format from the suffix
    edge_list.symlink_to(bench.files.text(graph))
    run = _run(bench, "GAP", [program, "-f", edge_list, "-n", 1, "-l", "-i", MAX_PASSES,
                              "-t", GAP_TOLERANCE])
    solve = _number(run, r"^Trial Time:\s+(\S+)")
    passes = len(re.findall(r"^\s*\d+\s+[\d.]+$", run.stdout, re.MULTILINE))
    if passes == 0:
        raise CommandFailed(f"{program} logged no pass:\n{run.stdout[-2000:]}")
    name = "GAP, text" if passes < MAX_PASSES else "GAP, text (not converged)"
    return Result(name, run.peak_rss_bytes, run.seconds - solve, solve / passes, passes, solve,
                  run.seconds)


def _write_csr(pairs_file: Path, csr_file: Path) -> None:
    """PCPM's input, all in 32 bits: nodes, edges, each source's first edge, the destinations."""
    keys = np.fromfile(pairs_file, dtype="<u8")
    pairs = keys.view("<u4").reshape(-1, 2)
    pairs[:] = pairs[:, ::-1]  # the source becomes the high half
    keys.sort()
    pairs = pairs[np.append(True, keys[1:] != keys[:-1])]
    nodes = int(pairs.max()) + 1
    starts = np.searchsorted(pairs[:, 1], np.arange(nodes, dtype="<u4"))
    with creating(csr_file) as file:
        for part in (np.array([nodes, len(pairs)]), starts, pairs[:, 0]):
            file.write(part.astype("<u4").data)


def run_pcpm(bench: Bench, program: Path, graph: Graph) -> Result:
    """It runs a fixed number of passes on a prepared file, so only its pass compares."""
    csr_file = bench.files.path(graph, ".csr")
    if not csr_file.exists():
        _write_csr(bench.files.binary(graph), csr_file)
    run = _run(bench, "PCPM", [program, cached(csr_file), bench.threads, PCPM_PASSES])
    return Result("PCPM", run.peak_rss_bytes,
                  seconds_per_pass=_number(run, r"\.csr, ([\d.]+)$") / PCPM_PASSES)


def run_igraph(bench: Bench, graph: Graph) -> Result:
    script = Path(__file__).resolve().with_name("igraph_rank.py")
    run = _run(bench, "igraph", [sys.executable, script, bench.files.text(graph)])
    report = json.loads(run.stdout)
    load, solve = report["load_seconds"], report["solve_seconds"]
    return Result("igraph, text (1e-10)", run.peak_rss_bytes, load, solve_seconds=solve,
                  total_seconds=load + solve)
