"""Measuring the most disk space that our commands use at once."""

import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

SAMPLE_SECONDS = 0.1


@dataclass
class DiskUse:
    peak_bytes: int = 0


def _descendants(process: Path) -> Iterator[Path]:
    for listing in process.glob("task/*/children"):
        for child in listing.read_text().split():
            yield Path("/proc", child)
            yield from _descendants(Path("/proc", child))


def _bytes_within(directory: Path) -> int:
    """Temporary files have no names, so they are found through our commands' descriptors."""
    opened = [link for process in _descendants(Path("/proc/self"))
              for link in (process / "fd").iterdir() if directory in link.readlink().parents]
    files = (path.stat() for path in [*opened, *directory.rglob("*")])
    return 512 * sum({file.st_ino: file.st_blocks for file in files}.values())


@contextmanager
def sampling_disk(directory: Path) -> Iterator[DiskUse]:
    """Counts all files within the directory, with or without a name."""
    use = DiskUse()
    done = threading.Event()

    def sample() -> None:
        with suppress(OSError):  # a file was closed, or a process ended
            use.peak_bytes = max(use.peak_bytes, _bytes_within(directory))

    def keep_sampling() -> None:
        while not done.wait(SAMPLE_SECONDS):
            sample()

    sampler = threading.Thread(target=keep_sampling)
    sampler.start()
    try:
        yield use
    finally:
        done.set()
        sampler.join()
        sample()
