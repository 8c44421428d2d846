"""Wikipedia's dumps, as mkwiki makes them up: against the programs that only unpack them, and at
full size within a budget. Sizes are fractions of the English Wikipedia."""

import json
import os
import subprocess
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Mapping, Sequence

from bench import Bench, Limits, Target, print_targets
from graphs import cached, creating
from measure import CommandFailed, Measurement, measure
from tables import mib_text, print_table, seconds_text

TABLES = ("page", "redirect", "linktarget", "pagelinks")
SQL_SIZES = (0.01, 0.1)
XML_SIZES = (0.0005, 0.005)
BUDGETS_MIB = {0.1: 128, 1.0: 2048}
LEAST_SIZE = 0.00001
SAMPLE_SECONDS = 0.1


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
    return Dump(size, files, json.loads(files[-1].with_suffix(".json").read_text()))


def sql_dump(bench: Bench, size: float) -> Dump:
    return _dump(bench, size, TABLES, ".sql.gz", ["igzip", "-2"])


def xml_dump(bench: Bench, size: float) -> Dump:
    """lbzip2 writes a single stream, which is the harder kind to decode on several threads."""
    return _dump(bench, size, ["xml"], ".bz2", ["lbzip2"])


def _convert(bench: Bench, dump: Dump, limits: Limits) -> Measurement:
    spill = bench.scratch / "spill"
    spill.mkdir(exist_ok=True)
    run = bench.convert_files(dump.files, bench.scratch / "wiki.prg", limits, ["--temp-dir", spill])
    found = {**run.report, "links_to_articles": sum(
        run.report[key] for key in ("edges", "duplicate_edges", "self_loops_dropped"))}
    for key, expected in dump.expected.items():
        bench.check(found[key] == expected, f"{key} is {found[key]}, but should be {expected}")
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


def _descendants(process: Path) -> Iterator[Path]:
    for listing in process.glob("task/*/children"):
        for child in listing.read_text().split():
            yield Path("/proc", child)
            yield from _descendants(Path("/proc", child))


@contextmanager
def _sampling_disk(directory: Path) -> Iterator[list[int]]:
    """Temporary files have no names, so they are found through our commands' descriptors."""
    samples = [0]
    done = threading.Event()

    def sample() -> None:
        while not done.wait(SAMPLE_SECONDS):
            with suppress(OSError):  # a file was closed, or a process ended
                samples.append(sum(512 * link.stat().st_blocks
                                   for process in _descendants(Path("/proc/self"))
                                   for link in (process / "fd").iterdir()
                                   if link.readlink().parent == directory))

    sampler = threading.Thread(target=sample)
    sampler.start()
    try:
        yield samples
    finally:
        done.set()
        sampler.join()


def size_row(bench: Bench, dump: Dump, limits: Limits) -> list[str]:
    with _sampling_disk(bench.scratch / "spill") as disk_samples:
        convert = _convert(bench, dump, limits)
    graph_file = bench.scratch / "wiki.prg"
    rank = bench.rank(graph_file, limits)
    return [f"{dump.size:g}", f"{limits.memory_mib}M", mib_text(dump.stored_bytes),
            f"{convert.report['links']:,}", f"{convert.report['edges']:,}",
            seconds_text(convert.seconds), mib_text(convert.peak_rss_bytes),
            mib_text(max(disk_samples)), mib_text(graph_file.stat().st_size),
            seconds_text(rank.seconds), str(rank.report["passes"]), mib_text(rank.peak_rss_bytes)]


def size_suite(bench: Bench) -> None:
    rows = [size_row(bench, sql_dump(bench, size), Limits(bench.budget_mib(budget_mib)))
            for size, budget_mib in BUDGETS_MIB.items()]
    print_table("Generated SQL dumps within a budget",
                ["Size", "Budget", "Dump, MiB", "Links", "Edges", "Convert, s", "Peak, MiB",
                 "Temporary disk, MiB", "Graph, MiB", "Rank, s", "Passes", "Peak, MiB"], rows)
