"""The suite that sets the two node orders side by side."""

import math
from pathlib import Path
from typing import NamedTuple

from agreement import Reference
from bench import Bench, Limits, Target, print_targets
from graphs import Graph
from measure import Measurement
from tables import mib_text, print_table, seconds_text

ORDERS = ("names", "communities")
SMALL_BUDGET_MIB = 256


class Outcome(NamedTuple):
    convert: Measurement
    run: Measurement


def _outcome(bench: Bench, source: Path, order: str, limits: Limits) -> Outcome:
    """The timed run writes no ranks; a second one leaves them in ORDER.tsv."""
    graph_file = bench.scratch / "graph.prg"
    convert = bench.convert_files([source], graph_file, limits,
                                  ["--format", "binary32", "--order", order])
    run = bench.rank(graph_file, limits)
    bench.rank(graph_file, limits, ["-o", bench.scratch / f"{order}.tsv"])
    return Outcome(convert, run)


def _payback_text(named: Outcome, found: Outcome) -> str:
    """The runs after which the time that they save has made up for the longer conversion."""
    saved = named.run.report["solve_seconds"] - found.run.report["solve_seconds"]
    if saved <= 0 or found.convert.report["file_bytes"] == named.convert.report["file_bytes"]:
        return "never"
    return str(max(1, math.ceil((found.convert.seconds - named.convert.seconds) / saved)))


def _cells(outcome: Outcome) -> list[str]:
    convert, run = outcome
    return [seconds_text(convert.seconds), mib_text(convert.peak_rss_bytes),
            f"{convert.report['bits_per_edge']:.1f}", mib_text(convert.report["file_bytes"]),
            seconds_text(run.report["seconds_per_pass"]), str(run.report["passes"]),
            seconds_text(run.report["solve_seconds"])]


def order_suite(bench: Bench, graph: Graph) -> None:
    source = bench.files.binary(graph)
    rows = []
    for budget_mib in (None, bench.budget_mib(SMALL_BUDGET_MIB)):
        named, found = (_outcome(bench, source, order, Limits(budget_mib)) for order in ORDERS)
        reference = Reference(bench, named.run, bench.scratch / "names.tsv")
        reference.check_ranks(found.run, bench.scratch / "communities.tsv")
        budget = f"{budget_mib}M" if budget_mib else "default"
        rows += [["names", budget, *_cells(named), ""],
                 ["communities", budget, *_cells(found), _payback_text(named, found)]]
    print_table(f"{graph}: the two node orders, from the binary form",
                ["Order", "Budget", "Convert", "Peak MiB", "Bits an edge", "File MiB", "A pass",
                 "Passes", "Solve", "Runs to pay back"], rows)
    print_targets("Targets, which are set for W7 at full size", [
        Target("Bits an edge, by communities", found.convert.report["bits_per_edge"], at_most=16)])
