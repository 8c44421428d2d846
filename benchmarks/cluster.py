"""The suite for prgraph-run-mpi, with all processes on this machine."""

import filecmp
import json
import os
from dataclasses import replace

from bench import OUT_OF_PASSES, Bench, Limits, Target, print_targets
from cluster_model import Shape, cost_of_pass
from graphs import W40, Graph
from measure import MIB, Command, Measurement, measure
from tables import mib_text, print_table, seconds_text

COUNTED_PASSES = 12  # enough for the solver to fill its history
SMALL_BUDGET_MIB = 128
LEAST_BUDGET_MIB = 64
PROJECTED = {"Twitter": Shape(42e6, 1.5e9, 22), "Crawl": Shape(3.5e9, 128e9, 3, far_share=0.1)}


def _rank(bench: Bench, processes: int, limits: Limits, options: Command = ()) -> Measurement:
    """The peak memory is that of the largest process, as the kernel tells each."""
    report = bench.scratch / "report.json"
    command: Command = [
        "mpirun", "-q", "--oversubscribe", *(["--allow-run-as-root"] if os.geteuid() == 0 else []),
        "-n", processes, bench.programs / "prgraph-run-mpi", bench.scratch / "graph.prg", "--quiet",
        *limits.options, *options, "--report", report]

    def attempt() -> Measurement:
        run = measure(command, statuses=(0, OUT_OF_PASSES))
        facts = json.loads(report.read_text(encoding="utf-8"))
        return replace(run, report=facts, peak_rss_bytes=facts["peak_rss_bytes"])

    run = bench.fastest(f"prgraph-run-mpi on {processes} processes", attempt)
    bench.check_budget("prgraph-run-mpi", run, limits)
    bench.check(run.report["converged"] or "--max-passes" in options, "it did not converge")
    return run


def _row(name: str, run: Measurement) -> list[str]:
    return [name, seconds_text(run.report["solve_seconds"]), seconds_text(run.seconds),
            mib_text(run.peak_rss_bytes)]


def _convert(bench: Bench, graph: Graph) -> Shape:
    report = bench.convert(bench.files.binary(graph), bench.scratch / "graph.prg", Limits()).report
    return Shape(report["nodes"], report["edges"], report["bits_per_edge"])


def _check_model(bench: Bench, graph: Graph, shape: Shape) -> None:
    """With --drop-cache, no memory goes to decoded blocks."""
    rows = []
    for processes in (1, 2, 4, 8):
        run = _rank(bench, processes, Limits(threads=1),
                    ["--drop-cache", "--max-passes", COUNTED_PASSES])
        model = cost_of_pass(shape, processes)
        each = processes * run.report["passes"]
        pairs = [(run.report["swept_bytes"] / each, model.read_bytes),
                 (run.report["exchanged_bytes"] / each, model.sent_bytes),
                 (run.peak_rss_bytes, model.memory_bytes)]
        rows.append([str(processes), *(f"{mib_text(a)} ({mib_text(b)})" for a, b in pairs),
                     mib_text(run.report["mpi_bytes"])])
    print_table(f"{graph}: MiB for each process in a pass, measured (and by the model)",
                ["Processes", "Read", "Sent", "Memory", "Set aside for MPI"], rows)


def _print_projections() -> None:
    rows = []
    for machines in (1, 2, 4, 8, 16, 32, 64):
        costs = [cost_of_pass(shape, machines) for shape in PROJECTED.values()]
        rows.append([str(machines), *(seconds_text(size / (1024 * MIB)) for cost in costs for size
                                      in (cost.read_bytes, cost.sent_bytes, cost.memory_bytes))])
    print_table("Projected, not measured: GiB for each machine in a pass",
                ["Machines", *(f"{name}: {what}" for name in PROJECTED
                               for what in ("read", "sent", "memory"))], rows)


def cluster_suite(bench: Bench, graph: Graph) -> None:
    shape = _convert(bench, graph)
    one, two = (_rank(bench, processes, Limits(threads=1)) for processes in (1, 2))
    bench.check(one.stdout == two.stdout, "one process and two print different ranks")
    _check_model(bench, graph, shape)

    large = W40.scaled(bench.scale)
    _convert(bench, large)
    limits = Limits(max(bench.budget_mib(SMALL_BUDGET_MIB), LEAST_BUDGET_MIB), threads=1)
    ours, alone = bench.scratch / "ranks.tsv", bench.scratch / "alone.tsv"
    tight = _rank(bench, 2, limits, ["-o", ours])
    bench.rank(bench.scratch / "graph.prg", Limits(), ["-o", alone])
    bench.check(filecmp.cmp(ours, alone, shallow=False), "two processes write other ranks")

    print_table("prgraph-run-mpi, with one thread in each process",
                ["Run", "Solve, s", "In all, s", "Peak MiB"],
                [_row(f"{graph}, one process", one), _row("The same, two", two),
                 _row(f"{large}, two of {limits.memory_mib}M, every rank written", tight)])
    print_targets("Targets, which are set for W7 at full size", [
        Target("Solving, two processes against one",
               one.report["solve_seconds"] / two.report["solve_seconds"], at_least=1.5)])
    _print_projections()
