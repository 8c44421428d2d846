"""The machine that the figures come from, and the rates that limit any engine on it."""

import os
import platform
import re
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from bench import Bench
from graphs import cached
from measure import MIB
from tables import mib_text, print_table

SAMPLE_MIB = 2048


def describe(threads: int) -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory_gib = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE") / (1 << 30)
    return (f"{model.group(1) if model else platform.machine()}, {threads} threads, "
            f"{memory_gib:.0f} GiB, Linux {platform.release()}")


def _memory_rate(size_bytes: int, threads: int) -> float:
    parts = np.array_split(np.ones(size_bytes // 8, dtype=np.uint64), threads)
    with ThreadPoolExecutor(threads) as pool:
        began = time.monotonic()
        list(pool.map(np.bitwise_or.reduce, parts))
        return size_bytes / (time.monotonic() - began)


def _read_rate(path: Path) -> float:
    began = time.monotonic()
    return cached(path).stat().st_size / (time.monotonic() - began)


def disk_rate(path: Path) -> float:
    with path.open("rb") as file:
        os.fsync(file.fileno())
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
    return _read_rate(path)


def limits_suite(bench: Bench) -> None:
    size_mib = bench.budget_mib(SAMPLE_MIB)
    memory = max(_memory_rate(size_mib * MIB, bench.threads) for _ in range(3))
    sample = bench.scratch / "sample"
    with sample.open("wb") as file:
        block = os.urandom(MIB)
        file.writelines(block for _ in range(size_mib))
    disk = disk_rate(sample)
    page_cache = _read_rate(sample)
    print_table(f"Limits: reading {size_mib} MiB in order", ["From", "MiB/s"],
                [[f"memory, {bench.threads} threads", mib_text(memory)],
                 ["the page cache, one thread", mib_text(page_cache)],
                 ["the disk, one thread", mib_text(disk)]])
