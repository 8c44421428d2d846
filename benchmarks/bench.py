"""What the suites share: the settings of a run, calls to the programs, and the checks.

A failed check is a fault (too much memory, or wrong ranks) and fails the run. A missed speed
target is only reported, since it depends on the machine.
"""

import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Callable, Optional, Sequence

from graphs import Graph, GraphFiles
from measure import MIB, Command, CommandFailed, Measurement, measure_program
from tables import mib_text, print_table

TOLERANCE = 1e-6
LEAST_BUDGET_MIB = 32
OUT_OF_PASSES = 4  # an exit status of prgraph-run


@dataclass(frozen=True)
class Limits:
    """None leaves the default."""
    memory_mib: Optional[int] = None
    threads: Optional[int] = None

    @property
    def options(self) -> list[str]:
        return [*(["--memory", f"{self.memory_mib}M"] if self.memory_mib else []),
                *(["--threads", str(self.threads)] if self.threads else [])]


@dataclass(frozen=True)
class Target:
    what: str
    value: float
    at_least: Optional[float] = None
    at_most: Optional[float] = None

    def row(self) -> list[str]:
        if self.at_least is not None:
            goal, met = f">= {self.at_least:g}", self.value >= self.at_least
        else:
            assert self.at_most is not None
            goal, met = f"<= {self.at_most:g}", self.value <= self.at_most
        return [self.what, f"{self.value:.2f}", goal, "met" if met else "missed"]


def print_targets(title: str, targets: Sequence[Target]) -> None:
    print_table(title, ["What", "Measured", "Target", "Verdict"], [t.row() for t in targets])


@dataclass
class Bench:
    programs: Path
    files: GraphFiles
    scratch: Path  # emptied after each suite
    threads: int
    scale: float
    repeats: int
    gap: Optional[Path]
    pcpm: Optional[Path]
    plot: Optional[Path]
    other_build: Optional[Path]  # a directory of programs to compare with
    faults: list[str] = field(default_factory=list)

    def budget_mib(self, at_full_scale: int) -> int:
        return max(LEAST_BUDGET_MIB, round(at_full_scale * self.scale))

    def check(self, holds: bool, fault: str) -> None:
        if not holds:
            print(f"FAULT: {fault}", file=sys.stderr)
            self.faults.append(fault)

    def check_budget(self, program: str, run: Measurement, limits: Limits) -> None:
        if limits.memory_mib:
            self.check(run.peak_rss_bytes <= limits.memory_mib * MIB,
                       f"{program} took {mib_text(run.peak_rss_bytes)} MiB "
                       f"under --memory {limits.memory_mib}M")

    def fastest(self, what: str, attempt: Callable[[], Measurement]) -> Measurement:
        print(f"running {what}", file=sys.stderr)
        os.sync()  # or this run would pay for what the last one wrote
        return min((attempt() for _ in range(self.repeats)), key=lambda run: run.seconds)

    def convert(self, source: Path, graph_file: Path, limits: Limits) -> Measurement:
        form = ["--format", "binary32"] if source.suffix == ".bin" else []
        return self._timed("prgraph-convert", [source, *form, "-o", graph_file], limits)

    def convert_files(self, sources: Sequence[Path], graph_file: Path, limits: Limits,
                      options: Command) -> Measurement:
        return self._timed("prgraph-convert", [*sources, *options, "-o", graph_file], limits)

    def convert_piped(self, graph: Graph, graph_file: Path, limits: Limits) -> Measurement:
        """For input that is large and read only once. Its making is in the time."""
        print(f"running prgraph-convert on a pipe from {graph}", file=sys.stderr)
        binary = graph.kind != "names"
        command = [str(self.files.mkgraph), *(["-b"] if binary else []), *graph.arguments]
        form = ["--format", "binary32"] if binary else []
        with subprocess.Popen(command, stdout=subprocess.PIPE) as generator:
            run = self._once("prgraph-convert", ["-", *form, "-o", graph_file], limits,
                             generator.stdout)
        if generator.returncode != 0:
            raise CommandFailed(f"{graph} ended with status {generator.returncode}")
        return run

    def rank(self, graph_file: Path, limits: Limits, options: Command = ()) -> Measurement:
        """Unless the options limit the passes, it checks that the tolerance was reached."""
        run = self._timed("prgraph-run", [graph_file, "--tolerance", TOLERANCE, *options], limits)
        bound = run.report["error_bound"]
        self.check(bound <= TOLERANCE or "--max-passes" in options or "--iterations" in options,
                   f"prgraph-run stopped at a bound of {bound:g}")
        return run

    def _timed(self, program: str, arguments: Command, limits: Limits) -> Measurement:
        words = [word.name if isinstance(word, Path) else str(word) for word in arguments]
        return self.fastest(" ".join([program, *words, *limits.options]),
                            lambda: self._once(program, arguments, limits))

    def _once(self, program: str, arguments: Command, limits: Limits,
              stdin: Optional[IO[bytes]] = None) -> Measurement:
        run = measure_program([self.programs / program, "--quiet", *limits.options, *arguments],
                              stdin=stdin, statuses=(0, OUT_OF_PASSES))
        self.check_budget(program, run, limits)
        return run
