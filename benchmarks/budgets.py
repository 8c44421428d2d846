"""The suites for graphs that are many times the budget."""

from typing import Sequence

from agreement import Reference
from bench import Bench, Limits, Target, print_targets
from graphs import Graph
from measure import MIB, Measurement
from peers import run_baseline
from tables import mib_text, print_table, seconds_text

SMALL_BUDGET_MIB = 64
PLAN_BUDGETS_MIB = (32, 64, 128, 256, 512, 1024, 4096)
PLAN_PASSES = 6
PLANS = ("rows", "columns", "auto")


def _cost_cells(step: str, run: Measurement) -> list[str]:
    return [step, seconds_text(run.seconds), mib_text(run.peak_rss_bytes),
            mib_text(run.report["spilled_bytes"])]


def _rank_and_compare(bench: Bench, graph: Graph, limits: Limits, convert: Measurement,
                      plans: Sequence[str]) -> dict[str, float]:
    """Writes every rank with each plan, prints the table, and returns the seconds to solve."""
    ranks_file = bench.scratch / "ranks.tsv"
    baseline = run_baseline(bench, graph, ranks_file)
    reference = Reference(bench, baseline, ranks_file)
    rows = [["baseline", seconds_text(baseline.seconds), mib_text(baseline.peak_rss_bytes), "",
             seconds_text(baseline.report["solve_seconds"]), str(baseline.report["passes"]),
             f"{reference.bound:.2e}", "", ""],
            _cost_cells("convert", convert) + [""] * 5]
    solve_seconds = {}
    for plan in plans:
        ranks_file.unlink()
        run = bench.rank(bench.scratch / "graph.prg", limits, ["--plan", plan, "-o", ranks_file])
        distance = reference.check_ranks(run, ranks_file)
        bound = run.report["error_bound"]
        solve_seconds[plan] = run.report["solve_seconds"]
        rows.append(_cost_cells(f"auto: {run.report['plan']}" if plan == "auto" else plan, run)
                    + [seconds_text(solve_seconds[plan]), str(run.report["passes"]),
                       f"{bound:.2e}", f"{distance:.2e}", f"{bound + reference.bound:.2e}"])
    print_table(f"{graph}: {convert.report['nodes']:,} nodes, {convert.report['edges']:,} edges, "
                f"under --memory {limits.memory_mib}M; every rank written",
                ["Step", "Seconds", "Peak MiB", "Spilled MiB", "Solve", "Passes", "Bound",
                 "L1 to baseline", "Allowed"], rows)
    return solve_seconds


def memory_suite(bench: Bench, graph: Graph) -> None:
    limits = Limits(memory_mib=bench.budget_mib(SMALL_BUDGET_MIB))
    convert = bench.convert(bench.files.binary(graph), bench.scratch / "graph.prg", limits)
    seconds = _rank_and_compare(bench, graph, limits, convert, PLANS)
    print_targets("Targets, which are set for W40 at full size", [
        Target("Time to solve, columns over rows", seconds["columns"] / seconds["rows"], at_most=3),
        Target("Time to solve, auto over the better plan",
               seconds["auto"] / min(seconds["rows"], seconds["columns"]), at_most=1.2)])


def names_suite(bench: Bench, graph: Graph) -> None:
    limits = Limits(memory_mib=bench.budget_mib(SMALL_BUDGET_MIB))
    convert = bench.convert_piped(graph, bench.scratch / "graph.prg", limits)
    bench.check(convert.report["nodes"] == graph.size,
                f"{graph.size} names became {convert.report['nodes']} nodes")
    _rank_and_compare(bench, graph, limits, convert, ["auto"])


def plans_suite(bench: Bench, graph: Graph) -> None:
    graph_file = bench.scratch / "graph.prg"
    bench.convert(bench.files.binary(graph), graph_file, Limits())
    budgets = sorted({bench.budget_mib(budget) for budget in PLAN_BUDGETS_MIB})
    seconds: dict[str, list[float]] = {"rows": [], "columns": []}
    spilled_mib: dict[str, list[float]] = {"rows": [], "columns": []}
    rows = []
    for budget in budgets:
        limits = Limits(memory_mib=budget)
        runs = {plan: bench.rank(graph_file, limits, ["--plan", plan, "--max-passes", PLAN_PASSES])
                for plan in seconds}
        for plan, run in runs.items():
            seconds[plan].append(run.report["seconds_per_pass"])
            spilled_mib[plan].append(run.report["spilled_bytes"] / run.report["passes"] / MIB)
        rows.append([f"{budget}M", *(seconds_text(values[-1]) for values in seconds.values()),
                     *(f"{values[-1]:,.0f}" for values in spilled_mib.values()),
                     bench.rank(graph_file, limits, ["--max-passes", 1]).report["plan"],
                     mib_text(max(run.peak_rss_bytes for run in runs.values()))])
    title = f"{graph}: a pass of each plan, over the first {PLAN_PASSES}"
    print_table(title, ["Budget", "rows, s", "columns, s", "rows, MiB spilled",
                        "columns, MiB spilled", "auto picks", "Peak MiB"], rows)
    if bench.plot:
        from plot import plot_by_budget
        plot_by_budget(bench.plot, title, budgets, {"seconds": seconds, "MiB spilled": spilled_mib})
