"""A graph of labelled nodes, laid out as Common Crawl's host graph is, within a small budget."""

import shutil
import subprocess
import sys
import zlib
from dataclasses import replace
from pathlib import Path

from bench import Bench, Limits
from disk import sampling_disk
from graphs import Graph, cached
from measure import MIB, Command, CommandFailed, Measurement, measure
from tables import mib_text, print_table, seconds_text

HOSTS = Graph("wiki", 40_000_000, 5, 1)
VERTEX_PARTS = 12
EDGE_PARTS = 24
BUDGET_MIB = 64

# Its arguments are the lines in a part, and then the generator's command.
SPLIT = ("set -o pipefail; \"${@:2}\" | tr ' ' '\\t' | split --lines \"$1\" --numeric-suffixes "
         "--suffix-length 5 --additional-suffix .txt.gz --filter 'igzip -2 > \"$FILE\"' - part-")


def _parts(bench: Bench, graph: Graph, part_lines: int) -> Path:
    """Returns a directory of gzipped parts of what mkgraph writes."""
    directory = bench.files.path(graph, "-parts")
    if not directory.exists():
        print(f"making {directory}", file=sys.stderr)
        partial = bench.scratch / "parts"
        partial.mkdir()
        measure(["bash", "-c", SPLIT, "split", part_lines, bench.files.mkgraph, *graph.arguments],
                cwd=partial)
        shutil.move(partial, directory)
    for part in directory.iterdir():
        cached(part)
    return directory


def _digest(command: Command, skipped_lines: int = 0) -> tuple[int, int]:
    """The number of lines that the command prints, and a checksum that ignores their order."""
    count = checksum = 0
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE) as process:
        assert process.stdout
        for _ in range(skipped_lines):
            process.stdout.readline()
        while lines := process.stdout.readlines(MIB):
            count += len(lines)
            checksum += sum(map(zlib.crc32, lines))
    if process.returncode != 0:
        raise CommandFailed(f"{command[0]} ended with status {process.returncode}")
    return count, checksum


def _row(step: str, run: Measurement, peak_disk_bytes: int, result: Path) -> list[str]:
    return [step, seconds_text(run.seconds), mib_text(run.peak_rss_bytes),
            mib_text(peak_disk_bytes), mib_text(result.stat().st_size)]


def labels_suite(bench: Bench, graph: Graph) -> None:
    limits = Limits(bench.budget_mib(BUDGET_MIB))
    vertices = _parts(bench, replace(graph, kind="hosts"), graph.size // VERTEX_PARTS + 1)
    edges = _parts(bench, graph, graph.size * graph.degree // EDGE_PARTS + 1)
    graph_file, ranks_file = bench.scratch / "hosts.prg", bench.scratch / "ranks.tsv"
    with sampling_disk(bench.scratch) as converting:
        convert = bench.convert_files([edges], graph_file, limits, ["--labels", vertices])
    with sampling_disk(bench.scratch) as ranking:
        rank = bench.rank(graph_file, limits, ["-o", ranks_file])

    written = _digest(["cut", "-f", "1,3", ranks_file], skipped_lines=1)
    bench.check(written[0] == graph.size, f"{graph.size} nodes became {written[0]} ranks")
    bench.check(written == _digest(["igzip", "-dc", *vertices.iterdir()]),
                "the names and labels that were written are not those of the vertex files")
    print_table(f"{graph}: {convert.report['nodes']:,} labelled nodes, "
                f"{convert.report['edges']:,} edges, under --memory {limits.memory_mib}M",
                ["Step", "Seconds", "Peak MiB", "Peak disk, MiB", "Result, MiB"],
                [_row("convert", convert, converting.peak_bytes, graph_file),
                 _row(f"rank, {rank.report['passes']} passes, and write all", rank,
                      ranking.peak_bytes, ranks_file)])
