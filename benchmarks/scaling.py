"""The suite that sets a pass on a large graph beside one on W7."""

from bench import Bench, Limits, Target, print_targets
from graphs import W7, Graph
from peers import run_pcpm
from tables import print_table, seconds_text

SAMPLE_PASSES = 15


def scaling_suite(bench: Bench, large: Graph) -> None:
    graph_file = bench.scratch / "graph.prg"
    rows, targets, nanoseconds = [], [], []
    for graph in (W7.scaled(bench.scale), large):
        edges = bench.convert(bench.files.binary(graph), graph_file, Limits()).report["edges"]
        usual, plain = (bench.rank(graph_file, Limits(), [option, SAMPLE_PASSES]).report
                        for option in ("--max-passes", "--iterations"))
        pcpm = run_pcpm(bench, bench.pcpm, graph).seconds_per_pass if bench.pcpm else None
        nanoseconds.append(plain["seconds_per_pass"] / edges * 1e9)
        rows.append([str(graph), seconds_text(usual["seconds_per_pass"]),
                     seconds_text(pcpm) if pcpm else "", f"{usual['serial_share']:.2%}",
                     seconds_text(plain["seconds_per_pass"]), f"{nanoseconds[-1]:.2f}"])
        if pcpm:
            targets.append(Target(f"A pass on {graph}, against PCPM",
                                  pcpm / usual["seconds_per_pass"], at_least=1))
    print_table("Seconds a pass, with the blocks decoded",
                ["Graph", "prgraph", "PCPM", "Serial share", "--iterations", "ns an edge"], rows)
    print_targets("Targets, which are set for W40 at full size", [
        *targets, Target("Time an edge in a plain step, against W7",
                         nanoseconds[1] / nanoseconds[0], at_most=1.5)])
