"""Running a command, and measuring its time and its peak resident memory.

The kernel starts a child's peak at the size of the process that forked it, so a command started
from Python would be charged for Python's memory. GNU time, which is tiny, stands in between.
"""

import json
import os
import shlex
import subprocess
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, Mapping, Optional, Sequence, Union

Command = Sequence[Union[str, Path, int, float]]

MIB = 1 << 20


class CommandFailed(Exception):
    """The message gives the command, its exit status and the end of its standard error."""


@dataclass(frozen=True)
class Measurement:
    seconds: float
    cpu_seconds: float
    peak_rss_bytes: int
    stdout: str
    stderr: str
    report: Mapping[str, Any]  # empty unless measure_program made it


def measure(command: Command, *, stdin: Optional[IO[bytes]] = None,
            stdout: Optional[IO[bytes]] = None, cwd: Optional[Path] = None,
            environment: Optional[Mapping[str, str]] = None,
            statuses: Sequence[int] = (0,)) -> Measurement:
    """Runs a command to its end. Output is captured unless `stdout` is given, and `environment`
    adds to ours. Raises CommandFailed unless the exit status is among `statuses`."""
    words = [str(word) for word in command]
    with tempfile.NamedTemporaryFile("r", prefix="prgraph-usage-") as usage:
        began = time.monotonic()
        done = subprocess.run(
            ["/usr/bin/time", "--quiet", "--format", "%U %S %M", "--output", usage.name, *words],
            stdin=stdin or subprocess.DEVNULL, stdout=stdout or subprocess.PIPE,
            stderr=subprocess.PIPE, cwd=cwd, env={**os.environ, **(environment or {})},
            encoding="utf-8", errors="replace", check=False)
        seconds = time.monotonic() - began
        if done.returncode not in statuses:
            raise CommandFailed(f"{shlex.join(words)} ended with status {done.returncode}:\n"
                                + done.stderr[-2000:].rstrip())
        user, system, peak_kib = usage.read().split()
    return Measurement(seconds, float(user) + float(system), int(peak_kib) * 1024,
                       done.stdout or "", done.stderr, {})


def measure_program(command: Command, *, stdin: Optional[IO[bytes]] = None,
                    statuses: Sequence[int] = (0,)) -> Measurement:
    """Runs prgraph-convert or prgraph-run, adding --report and reading what that wrote."""
    with tempfile.TemporaryDirectory(prefix="prgraph-report-") as directory:
        report = Path(directory) / "report.json"
        measured = measure([command[0], "--report", report, *command[1:]], stdin=stdin,
                           statuses=statuses)
        return replace(measured, report=json.loads(report.read_text(encoding="utf-8")))
