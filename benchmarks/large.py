"""The suites for graphs too large to keep as input: they are piped from the generator."""

from bench import Bench, Limits
from graphs import Graph
from measure import Measurement
from tables import mib_text, print_table, seconds_text

TWITTER_SIZE = Graph("wiki", 42_000_000, 37, 1)
PAST_32_BITS = Graph("flat", 4_000_000, 1100, 1)
BUDGET_MIB = 512


def _row(step: str, run: Measurement) -> list[str]:
    report = run.report
    passes = ([seconds_text(report["seconds_per_pass"]), str(report["passes"])]
              if "passes" in report else ["", ""])
    return [step, seconds_text(run.seconds), *passes, mib_text(run.peak_rss_bytes),
            mib_text(report["spilled_bytes"])]


def large_suite(bench: Bench, graph: Graph) -> None:
    graph_file = bench.scratch / "graph.prg"
    limits = Limits(memory_mib=bench.budget_mib(BUDGET_MIB))
    convert = bench.convert_piped(graph, graph_file, limits)
    cached = bench.rank(graph_file, limits)
    dropped = bench.rank(graph_file, limits, ["--drop-cache"])
    bench.check(cached.stdout == dropped.stdout, "--drop-cache changes the ranks")
    facts = convert.report
    print_table(f"{graph}: {facts['nodes']:,} nodes, {facts['edges']:,} edges, "
                f"{mib_text(facts['file_bytes'])} MiB, {facts['bits_per_edge']:.1f} bits an edge, "
                f"under --memory {limits.memory_mib}M",
                ["Step", "Seconds", "A pass", "Passes", "Peak MiB", "Spilled MiB"],
                [_row("generate and convert", convert), _row("rank", cached),
                 _row("rank, --drop-cache", dropped)])
