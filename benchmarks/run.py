"""Makes the graphs, runs the suites, and prints their tables.

suites:
  speed    W7 from text and binary to ranks, beside the baseline, GAP and PCPM
  scaling  a pass on W7 and on W40, beside PCPM, and its serial share
  igraph   a smaller graph, beside igraph
  memory   W40 under --memory 64M, with each plan
  names    20 million long names under --memory 64M
  plans    the two plans on W40, across budgets
  passes   passes and bits an edge, also on public graphs if PRGRAPH_TEST_DATA is set
  order    W7 in name order and by communities, and when that pays back
  disk     W7 with --drop-cache, beside the disk's own rate
  restart  the cost of checkpoints on W7, and the passes that --start saves
  cluster  prgraph-run-mpi on W7 and W40, and its cost model
  twitter  a graph of Twitter's size under --memory 512M, with and without --drop-cache
  huge     the same for more than 2^32 edges
  limits   how fast memory and the disk can be read
  sql      Wikipedia's SQL dumps, generated, beside gzip
  xml      Wikipedia's XML dumps, generated, beside bzip2 and lbzip2
  enwiki   SQL dumps of the English Wikipedia's size under --memory 2G, and a tenth under 128M
  ids      that tenth with and without page_props, and beside --other-build
  joined   twenty wikis with 2 G edges, joined by Wikidata id and ranked under --memory 2G
  labels   40 million labelled nodes in Common Crawl's layout, under --memory 64M

The exit status is 1 if a program fails, exceeds its budget or gives wrong ranks. A missed speed
target is marked in its table, and fails nothing.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path
from typing import Callable, NamedTuple

from bench import Bench
from budgets import memory_suite, names_suite, plans_suite
from cluster import cluster_suite
from graphs import W7, W40, Graph, GraphFiles
from labels import HOSTS, labels_suite
from languages import languages_suite
from large import PAST_32_BITS, TWITTER_SIZE, large_suite
from machine import describe, limits_suite
from measure import CommandFailed
from order import order_suite
from scaling import scaling_suite
from solving import KRON, disk_suite, passes_suite, restart_suite
from speed import igraph_suite, speed_suite
from wikipedia import ids_suite, size_suite, sql_suite, xml_suite


class Suite(NamedTuple):
    run: Callable[[Bench, Graph], None]
    graph: Graph
    takes_any_graph: bool


SUITES = {
    "speed": Suite(speed_suite, W7, True),
    "scaling": Suite(scaling_suite, W40, True),
    "igraph": Suite(igraph_suite, Graph("wiki", 500_000, 20, 1), True),
    "memory": Suite(memory_suite, W40, True),
    "names": Suite(names_suite, Graph("names", 20_000_000, 2, 1), False),
    "plans": Suite(plans_suite, W40, True),
    "passes": Suite(passes_suite, KRON, True),
    "order": Suite(order_suite, W7, True),
    "disk": Suite(disk_suite, W7, True),
    "restart": Suite(restart_suite, W7, True),
    "cluster": Suite(cluster_suite, W7, True),
    "twitter": Suite(large_suite, TWITTER_SIZE, False),
    "huge": Suite(large_suite, PAST_32_BITS, False),
    "limits": Suite(lambda bench, _: limits_suite(bench), W7, False),
    "sql": Suite(lambda bench, _: sql_suite(bench), W7, False),
    "xml": Suite(lambda bench, _: xml_suite(bench), W7, False),
    "enwiki": Suite(lambda bench, _: size_suite(bench), W7, False),
    "ids": Suite(lambda bench, _: ids_suite(bench), W7, False),
    "joined": Suite(lambda bench, _: languages_suite(bench), W7, False),
    "labels": Suite(labels_suite, HOSTS, False),
}


def absolute(text: str) -> Path:
    return Path(text).resolve()


def parse_arguments() -> argparse.Namespace:
    root = Path(__file__).resolve().parent.parent
    parser = argparse.ArgumentParser(prog="benchmarks/run.sh", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help="default: all")
    add("--graph", type=Graph.parse, action="append", metavar="'KIND SIZE DEGREE SEED'",
        help="mkgraph's arguments, or w7 or w40, in place of a suite's own graph; repeatable")
    add("--scale", type=float, default=1, metavar="FACTOR",
        help="multiply node counts and budgets (down to 32M) by this, for a quick run")
    add("--repeat", type=int, default=1, metavar="N", help="keep the fastest of N runs of each")
    add("--work", type=absolute, default=root / "build-graphs", metavar="DIR",
        help="where graphs are made and kept; all suites need 75 GB (default: build-graphs)")
    add("--gap", type=absolute, metavar="PROGRAM", help="the GAP suite's pr")
    add("--pcpm", type=absolute, metavar="PROGRAM", help="PCPM's pr")
    add("--other-build", type=absolute, metavar="DIR",
        help="for the ids suite: where a prgraph-convert is that stores no fields")
    add("--plot", type=absolute, metavar="FILE", help="draw the plans suite there, as SVG or PNG")
    add("--programs", type=absolute, default=root / "build", help=argparse.SUPPRESS)

    arguments = parser.parse_intermixed_args()
    for name in arguments.suites:
        if name not in SUITES:
            parser.error(f"there is no suite {name}; choose from {', '.join(SUITES)}")
    if arguments.scale <= 0 or arguments.repeat <= 0:
        parser.error("--scale and --repeat must be above 0")
    for program in (arguments.gap, arguments.pcpm,
                    arguments.other_build and arguments.other_build / "prgraph-convert"):
        if program and not (program.is_file() and os.access(program, os.X_OK)):
            parser.error(f"{program} is not a program")
    return arguments


def run_suite(suite: Suite, graph: Graph, threads: int, arguments: argparse.Namespace) -> list[str]:
    """Returns the faults found."""
    files = GraphFiles(arguments.work, arguments.programs / "mkgraph")
    with tempfile.TemporaryDirectory(prefix="scratch-", dir=arguments.work) as scratch:
        bench = Bench(arguments.programs, files, Path(scratch), threads, arguments.scale,
                      arguments.repeat, arguments.gap, arguments.pcpm, arguments.plot,
                      arguments.other_build)
        try:
            suite.run(bench, graph.scaled(arguments.scale))
        except CommandFailed as failure:
            bench.check(False, str(failure))
        return bench.faults


def main() -> int:
    arguments = parse_arguments()
    arguments.work.mkdir(parents=True, exist_ok=True)
    threads = len(os.sched_getaffinity(0))
    print(describe(threads), flush=True)

    faults = []
    for name in arguments.suites or SUITES:
        suite = SUITES[name]
        chosen = arguments.graph if suite.takes_any_graph else None
        for graph in chosen or [suite.graph]:
            faults += [f"{name}: {fault}" for fault in run_suite(suite, graph, threads, arguments)]
    print("\nFaults:" if faults else "\nNo faults: every check of memory and ranks passed.")
    for fault in faults:
        print(f"- {fault}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
