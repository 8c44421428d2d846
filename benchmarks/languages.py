"""Twenty generated wikis, converted one at a time, joined by Wikidata id and ranked."""

import fcntl
import json
import os
import subprocess
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Iterator, Sequence

from bench import Bench, Limits, Target, print_targets
from disk import sampling_disk
from measure import MIB, CommandFailed, Measurement
from tables import mib_text, print_table, seconds_text
from wikipedia import LEAST_SIZE, TABLES_WITH_IDS, check_counts

LANGUAGES = 20
LARGEST_SIZE = 0.645  # which gives the twenty 2 G edges in all
BUDGET_MIB = 2048
COMPARED_PASSES = 7


@dataclass(frozen=True)
class Step:
    run: Measurement
    peak_disk_bytes: int


def _step(bench: Bench, action: Callable[[], Measurement]) -> Step:
    with sampling_disk(bench.scratch) as disk:
        run = action()
    return Step(run, disk.peak_bytes)


def _row(what: str, steps: Sequence[Step]) -> list[str]:
    runs = [step.run for step in steps]
    return [what, *(f"{sum(run.report[key] for run in runs):,}" for key in ("nodes", "edges")),
            seconds_text(sum(run.seconds for run in runs)),
            seconds_text(sum(run.cpu_seconds for run in runs)),
            mib_text(max(run.peak_rss_bytes for run in runs)),
            mib_text(max(step.peak_disk_bytes for step in steps))]


@contextmanager
def _piped_tables(bench: Bench, language: int, expected: dict[str, int]) -> Iterator[list[Path]]:
    """Yields paths to pipes from the generators, and then puts their counts in `expected`."""
    size = max(LEAST_SIZE, LARGEST_SIZE * bench.scale)
    with ExitStack() as stack:
        generators = [stack.enter_context(subprocess.Popen(
            [bench.programs / "mkwiki", "-m", f"{size:g}", table, str(language)],
            stdout=subprocess.PIPE, stderr=subprocess.PIPE)) for table in TABLES_WITH_IDS]
        pipes = [generator.stdout.fileno() for generator in generators if generator.stdout]
        for pipe in pipes:
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, MIB)
        yield [Path(f"/proc/{os.getpid()}/fd/{pipe}") for pipe in pipes]
        for generator in generators:
            counts = generator.communicate()[1]
            if generator.returncode != 0:
                raise CommandFailed(f"mkwiki ended with status {generator.returncode}")
            expected.update(json.loads(counts or "{}"))


def _convert_language(bench: Bench, language: int, graph_file: Path, limits: Limits) -> Step:
    expected: dict[str, int] = {}
    with _piped_tables(bench, language, expected) as tables:
        step = _step(bench, lambda: bench.convert_files(tables, graph_file, limits, []))
    check_counts(bench, step.run, expected)
    return step


def _join(bench: Bench, wikis: Sequence[Path], duplicates: str, limits: Limits) -> Step:
    options = ["--key", "wikidata", "--duplicates", duplicates]
    return _step(bench, lambda: bench.convert_files(wikis, bench.scratch / f"{duplicates}.prg",
                                                    limits, options))


def _pass_seconds(bench: Bench, duplicates: str, limits: Limits) -> float:
    run = bench.rank(bench.scratch / f"{duplicates}.prg", limits, ["--max-passes", COMPARED_PASSES])
    return float(run.report["seconds_per_pass"])


def languages_suite(bench: Bench) -> None:
    limits = Limits(bench.budget_mib(BUDGET_MIB))
    wikis = [bench.scratch / f"wiki-{language}.prg" for language in range(1, LANGUAGES + 1)]
    once = replace(bench, repeats=1)  # a pipe cannot be read again
    converts = [_convert_language(once, language, wiki, limits)
                for language, wiki in enumerate(wikis, 1)]
    summed = _join(bench, wikis, "sum", limits)
    ranked = _step(bench, lambda: bench.rank(bench.scratch / "sum.prg", limits,
                                             ["-o", bench.scratch / "ranks.tsv"]))
    collapsed = _join(bench, wikis, "collapse", limits)
    counted, plain = summed.run.report, collapsed.run.report
    bench.check(all(counted[key] == plain[key] for key in ("nodes", "edges")),
                "--duplicates changes the number of nodes or edges")
    print_table(f"{LANGUAGES} generated wikis under --memory {limits.memory_mib}M",
                ["Step", "Nodes", "Edges", "Seconds", "CPU, s", "Peak MiB", "Peak disk, MiB"],
                [_row("generate and convert the largest", converts[:1]),
                 _row(f"generate and convert all {LANGUAGES}", converts),
                 _row("join, --duplicates sum", [summed]),
                 _row(f"rank, {ranked.run.report['passes']} passes, and write all", [ranked]),
                 _row("join, --duplicates collapse", [collapsed])])

    seconds = {rule: _pass_seconds(bench, rule, limits) for rule in ("collapse", "sum")}
    print_table("What the weights cost", ["--duplicates", "Bits an edge", "File, MiB", "A pass, s"],
                [[rule, f"{report['bits_per_edge']:.2f}", mib_text(report["file_bytes"]),
                  seconds_text(seconds[rule])]
                 for rule, report in (("collapse", plain), ("sum", counted))])
    print_targets("Targets for weights that are counts", [
        Target("bits an edge for the weights", counted["bits_per_edge"] - plain["bits_per_edge"],
               at_most=5),
        Target("a pass, over an unweighted one", seconds["sum"] / seconds["collapse"],
               at_most=1.5)])
