"""The suites that set prgraph beside the in-memory engines."""

from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence

from agreement import Reference
from bench import Bench, Limits, Target, print_targets
from graphs import Graph
from measure import Measurement
from peers import Result, baseline_result, run_baseline, run_gap, run_igraph, run_pcpm
from tables import mib_text, print_table, seconds_text

TIGHT_BUDGET_MIB = 256


@dataclass(frozen=True)
class Trial:
    """prgraph from an input file to the best 20 nodes."""
    name: str
    convert: Measurement
    rank: Measurement

    @property
    def seconds_per_pass(self) -> float:
        return float(self.rank.report["seconds_per_pass"])

    @property
    def total_seconds(self) -> float:
        return self.convert.seconds + self.rank.seconds

    def result(self) -> Result:
        return Result(self.name, max(self.convert.peak_rss_bytes, self.rank.peak_rss_bytes),
                      self.convert.seconds, self.seconds_per_pass, self.rank.report["passes"],
                      self.rank.report["solve_seconds"], self.total_seconds)


def _graph_file(bench: Bench) -> Path:
    return bench.scratch / "graph.prg"


def _trial(bench: Bench, source: Path, limits: Limits) -> Trial:
    _graph_file(bench).unlink(missing_ok=True)
    convert = bench.convert(source, _graph_file(bench), limits)
    form = "binary" if source.suffix == ".bin" else "text"
    return Trial(" ".join([f"prgraph, {form}", *limits.options]), convert,
                 bench.rank(_graph_file(bench), limits))


def _ratio(numerator: Optional[float], denominator: Optional[float]) -> float:
    assert numerator is not None and denominator is not None
    return numerator / denominator


def _print_results(graph: Graph, baseline: Measurement, results: Sequence[Result]) -> None:
    base = baseline_result(baseline)
    nodes, edges = baseline.report["nodes"], baseline.report["edges"]

    def timed(seconds: Optional[float], baseline_seconds: Optional[float]) -> str:
        if not seconds:
            return ""
        return f"{seconds_text(seconds)} ({_ratio(baseline_seconds, seconds):.2f}x)"

    print_table(
        f"{graph}: {nodes:,} nodes, {edges:,} edges; seconds, and speed against the baseline",
        ["Engine", "Load or convert", "A pass", "ns an edge", "Passes", "Solve", "Input to ranks",
         "Peak MiB"],
        [[result.name, timed(result.load_seconds, base.load_seconds),
          timed(result.seconds_per_pass, base.seconds_per_pass),
          f"{result.seconds_per_pass / edges * 1e9:.2f}" if result.seconds_per_pass else "",
          str(result.passes or ""), timed(result.solve_seconds, base.solve_seconds),
          timed(result.total_seconds, base.total_seconds), mib_text(result.peak_rss_bytes)]
         for result in (base, *results)])


def _baseline_targets(base: Result, ample: Trial, tight: Trial, budget: str) -> list[Target]:
    converting = _ratio(base.load_seconds, ample.convert.seconds)
    tight_pass = _ratio(base.seconds_per_pass, tight.seconds_per_pass)
    return [
        Target("Converting text, against baseline loading binary", converting, at_least=1),
        Target("The same, further goal", converting, at_least=1.25),
        Target(f"A pass under {budget}, against baseline", tight_pass, at_least=1.5),
        Target("The same, further goal", tight_pass, at_least=2),
        Target("Bits an edge", ample.convert.report["bits_per_edge"], at_most=20),
        Target("Solving, against baseline",
               _ratio(base.solve_seconds, ample.result().solve_seconds), at_least=6)]


def _gap_targets(gap: Result, ample: Trial, tight: Trial, budget: str) -> list[Target]:
    return [
        Target("Text to ranks, against GAP", _ratio(gap.total_seconds, ample.total_seconds),
               at_least=3),
        Target(f"The same under {budget}", _ratio(gap.total_seconds, tight.total_seconds),
               at_least=1.5),
        Target("Solving, against GAP", _ratio(gap.solve_seconds, ample.result().solve_seconds),
               at_least=2)]


def _thread_targets(one: Trial, two: Trial) -> list[Target]:
    return [
        Target("Two threads against one: converting", one.convert.seconds / two.convert.seconds,
               at_least=1.8),
        Target("Two threads against one: a pass", one.seconds_per_pass / two.seconds_per_pass,
               at_least=1.8)]


def _verify(bench: Bench, reference: Reference, budgets: Sequence[Limits]) -> None:
    """Apart from the timed runs, which do not write every rank."""
    ranks_file = bench.scratch / "ranks.tsv"
    for limits in budgets:
        reference.check_ranks(bench.rank(_graph_file(bench), limits, ["-o", ranks_file]),
                              ranks_file)


def speed_suite(bench: Bench, graph: Graph) -> None:
    baseline_ranks = bench.scratch / "baseline.tsv"
    baseline = run_baseline(bench, graph, baseline_ranks)
    tight_limits = Limits(memory_mib=bench.budget_mib(TIGHT_BUDGET_MIB))
    budget = f"{tight_limits.memory_mib}M"

    binary = _trial(bench, bench.files.binary(graph), Limits())
    text = bench.files.text(graph)
    ample = _trial(bench, text, Limits())
    tight = _trial(bench, text, tight_limits)
    one = _trial(bench, text, Limits(threads=1))
    two = ample if bench.threads == 2 else _trial(bench, text, Limits(threads=2))
    trials = [binary, ample, tight, one, *([] if two is ample else [two])]

    results = [trial.result() for trial in trials]
    targets = _baseline_targets(baseline_result(baseline), ample, tight, budget)
    targets += _thread_targets(one, two)
    if bench.gap:
        results.append(run_gap(bench, bench.gap, graph))
        targets += _gap_targets(results[-1], ample, tight, budget)
    if bench.pcpm:
        results.append(run_pcpm(bench, bench.pcpm, graph))
        speedup = _ratio(results[-1].seconds_per_pass, ample.seconds_per_pass)
        targets.append(Target("A pass, against PCPM", speedup, at_least=1))

    reference = Reference(bench, baseline, baseline_ranks)
    for trial in trials:
        reference.check_counts(trial.rank)
    bench.check(one.rank.stdout == two.rank.stdout, "one thread and two print different ranks")
    _verify(bench, reference, [Limits(), tight_limits])

    _print_results(graph, baseline, results)
    files = {"text": text, "binary": bench.files.path(graph, ".bin"), ".prg": _graph_file(bench)}
    print_table("File sizes, everything included", ["Form", "MiB", "Bits an edge"],
                [[form, mib_text(path.stat().st_size),
                  f"{8 * path.stat().st_size / baseline.report['edges']:.1f}"]
                 for form, path in files.items()])
    print_targets("Targets, which are set for W7 at full size", targets)


def igraph_suite(bench: Bench, graph: Graph) -> None:
    baseline = run_baseline(bench, graph, bench.scratch / "baseline.tsv")
    trial = _trial(bench, bench.files.text(graph), Limits())
    _print_results(graph, baseline, [trial.result(), run_igraph(bench, graph)])
