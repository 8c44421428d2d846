"""Wikipedia's dumps, as mkwiki makes them up: against the programs that only unpack them, and at
full size within a budget. Sizes are fractions of the English Wikipedia."""

import json
import os
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Mapping, Sequence

from bench import Bench, Limits, Target, print_targets
from disk import sampling_disk
from graphs import cached, creating
from measure import CommandFailed, Measurement, measure
from tables import mib_text, print_table, seconds_text

TABLES = ("page", "redirect", "linktarget", "pagelinks")
TABLES_WITH_IDS = (*TABLES, "page_props")
SQL_SIZES = (0.01, 0.1)
XML_SIZES = (0.0005, 0.005)
BUDGETS_MIB = {0.1: 128, 1.0: 2048}
IDS_SIZE = 0.1
LEAST_SIZE = 0.00001


@dataclass(frozen=True)
class Dump:
    size: float
    files: Sequence[Path]
    expected: Mapping[str, int]  # the generator's own counts

    @property
    def stored_bytes(self) -> int:
        return sum(file.stat().st_size for file in self.files)


def _made(bench: Bench, size: float, part: str, suffix: str, packer: Sequence[str]) -> Path:
    path = bench.files.directory / f"madeupwiki-x{size:g}-{part}{suffix}"
    if not path.exists():
        command = [str(bench.programs / "mkwiki"), f"{size:g}", part]
        with creating(path) as file, path.with_suffix(".json").open("wb") as counts:
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=counts) as generator:
                measure(packer, stdin=generator.stdout, stdout=file)
            if generator.returncode != 0:
                raise CommandFailed(f"{' '.join(command)} ended with {generator.returncode}")
    return path


def _dump(bench: Bench, size: float, parts: Sequence[str], suffix: str,
          packer: Sequence[str]) -> Dump:
    size = max(LEAST_SIZE, size * bench.scale)
    files = [cached(_made(bench, size, part, suffix, packer)) for part in parts]
    expected = {}
    for file in files:
        expected.update(json.loads(file.with_suffix(".json").read_text() or "{}"))
    return Dump(size, files, expected)


def sql_dump(bench: Bench, size: float, tables: Sequence[str] = TABLES) -> Dump:
    return _dump(bench, size, tables, ".sql.gz", ["igzip", "-2"])


def xml_dump(bench: Bench, size: float) -> Dump:
    """lbzip2 writes a single stream, which is the harder kind to decode on several threads."""
    return _dump(bench, size, ["xml"], ".bz2", ["lbzip2"])


def check_counts(bench: Bench, run: Measurement, expected: Mapping[str, int]) -> None:
    """Compares a conversion's report with the generator's own counts."""
    found = {**run.report, "links_to_articles": sum(
        run.report[key] for key in ("edges", "duplicate_edges", "self_loops_dropped"))}
    for key, count in expected.items():
        bench.check(found[key] == count, f"{key} is {found[key]}, but should be {count}")


def _convert(bench: Bench, dump: Dump, limits: Limits) -> Measurement:
    spill = bench.scratch / "spill"
    spill.mkdir(exist_ok=True)
    run = bench.convert_files(dump.files, bench.scratch / "wiki.prg", limits, ["--temp-dir", spill])
    check_counts(bench, run, dump.expected)
    return run


def _unpack(bench: Bench, program: str, dump: Dump) -> float:
    with open(os.devnull, "wb") as nowhere:
        return bench.fastest(f"{program} -dc", lambda: measure([program, "-dc", *dump.files],
                                                               stdout=nowhere)).seconds


def _race(bench: Bench, title: str, dumps: Sequence[Dump], unpackers: Sequence[str],
          allowed_share: float) -> None:
    """A conversion may take `allowed_share` of the time of the first unpacker."""
    rows, targets, times = [], [], []
    for dump in dumps:
        run = _convert(bench, dump, Limits(2048))
        others = [_unpack(bench, program, dump) for program in unpackers]
        times.append(run.seconds)
        rows.append([f"{dump.size:g}", mib_text(dump.stored_bytes), f"{run.report['edges']:,}",
                     *map(seconds_text, [run.seconds, *others])])
        targets.append(Target(f"time over that of {unpackers[0]} -dc, size {dump.size:g}",
                              run.seconds / others[0], at_most=allowed_share))
    print_table(title, ["Size", "MiB", "Edges", "prgraph-convert, s",
                        *(f"{program} -dc, s" for program in unpackers)], rows)
    targets.append(Target("time for ten times the input", times[1] / times[0], at_most=12))
    print_targets(f"{title}: targets", targets)


def sql_suite(bench: Bench) -> None:
    _race(bench, "Generated SQL dumps", [sql_dump(bench, size) for size in SQL_SIZES], ["gzip"], 1)


def xml_suite(bench: Bench) -> None:
    _race(bench, "Generated XML dumps", [xml_dump(bench, size) for size in XML_SIZES],
          ["bzip2", "lbzip2"], 1.3 / bench.threads)


def size_row(bench: Bench, dump: Dump, limits: Limits) -> list[str]:
    with sampling_disk(bench.scratch / "spill") as disk:
        convert = _convert(bench, dump, limits)
    graph_file = bench.scratch / "wiki.prg"
    rank = bench.rank(graph_file, limits)
    return [f"{dump.size:g}", f"{limits.memory_mib}M", mib_text(dump.stored_bytes),
            f"{convert.report['links']:,}", f"{convert.report['edges']:,}",
            seconds_text(convert.seconds), mib_text(convert.peak_rss_bytes),
            mib_text(disk.peak_bytes), mib_text(graph_file.stat().st_size),
            seconds_text(rank.seconds), str(rank.report["passes"]), mib_text(rank.peak_rss_bytes)]


def size_suite(bench: Bench) -> None:
    rows = [size_row(bench, sql_dump(bench, size), Limits(bench.budget_mib(budget_mib)))
            for size, budget_mib in BUDGETS_MIB.items()]
    print_table("Generated SQL dumps within a budget",
                ["Size", "Budget", "Dump, MiB", "Links", "Edges", "Convert, s", "Peak, MiB",
                 "Temporary disk, MiB", "Graph, MiB", "Rank, s", "Passes", "Peak, MiB"], rows)


def ids_suite(bench: Bench) -> None:
    """The conversions take turns, so that a drift in the machine's speed affects them alike."""
    limits = Limits(bench.budget_mib(BUDGETS_MIB[IDS_SIZE]))
    once = replace(bench, repeats=1)
    plain = sql_dump(bench, IDS_SIZE)
    cases = {"with page_props": (once, sql_dump(bench, IDS_SIZE, TABLES_WITH_IDS)),
             "without page_props": (once, plain)}
    if bench.other_build:
        cases["the other build, without"] = (replace(once, programs=bench.other_build), plain)
    rounds = [[_convert(build, dump, limits) for build, dump in cases.values()]
              for _ in range(bench.repeats)]
    best = {what: min((runs[case] for runs in rounds), key=lambda run: run.seconds)
            for case, what in enumerate(cases)}
    print_table(f"Generated SQL dumps of size {plain.size:g} under --memory {limits.memory_mib}M",
                ["Conversion", "Seconds", "CPU, s", "Peak MiB", "Graph, MiB"],
                [[what, seconds_text(run.seconds), seconds_text(run.cpu_seconds),
                  mib_text(run.peak_rss_bytes), mib_text(run.report["file_bytes"])]
                 for what, run in best.items()])
    with_ids = best.pop("with page_props")
    print_targets("Targets for the time with ids and aliases",
                  [Target(f"with page_props / {what}", with_ids.seconds / run.seconds, at_most=1.3)
                   for what, run in best.items()])
