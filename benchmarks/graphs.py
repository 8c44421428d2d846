"""The generated graphs, and the directory that keeps them from one run to the next."""

import math
import sys
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Iterator

from measure import MIB, measure


@dataclass(frozen=True)
class Graph:
    """The arguments of mkgraph."""
    kind: str
    size: int
    degree: int
    seed: int

    @staticmethod
    def parse(text: str) -> "Graph":
        if text.lower() in NICKNAMES:
            return NICKNAMES[text.lower()]
        kind, size, degree, seed = text.split()
        if kind not in ("wiki", "kron", "flat"):
            raise ValueError(kind)
        return Graph(kind, int(size), int(degree), int(seed))

    def scaled(self, scale: float) -> "Graph":
        """With about `scale` times the nodes."""
        if self.kind == "kron":
            return replace(self, size=max(1, self.size + round(math.log2(scale))))
        return replace(self, size=max(2, round(self.size * scale)))

    @property
    def arguments(self) -> list[str]:
        return [self.kind, str(self.size), str(self.degree), str(self.seed)]

    @property
    def stem(self) -> str:
        nicknames = (name for name, graph in NICKNAMES.items() if graph == self)
        return next(nicknames, "-".join(self.arguments))

    def __str__(self) -> str:
        return "mkgraph " + " ".join(self.arguments)


W7 = Graph("wiki", 7_000_000, 28, 1)
W40 = Graph("wiki", 40_000_000, 10, 1)
NICKNAMES = {"w7": W7, "w40": W40}


@contextmanager
def creating(path: Path) -> Iterator[IO[bytes]]:
    """The file gets its name only once it is whole, since later runs trust what they find."""
    print(f"making {path}", file=sys.stderr)
    partial = path.with_name(path.name + ".partial")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def cached(path: Path) -> Path:
    """Reads the file once, so that the first program to be timed does not pay for the disk."""
    buffer = bytearray(MIB)
    with path.open("rb", buffering=0) as file:
        while file.readinto(buffer):
            pass
    return path


@dataclass(frozen=True)
class GraphFiles:
    directory: Path
    mkgraph: Path

    def path(self, graph: Graph, suffix: str) -> Path:
        return self.directory / (graph.stem + suffix)

    def text(self, graph: Graph) -> Path:
        return self._made(self.path(graph, ".txt"), graph.arguments)

    def binary(self, graph: Graph) -> Path:
        return self._made(self.path(graph, ".bin"), ["-b", *graph.arguments])

    def _made(self, path: Path, arguments: list[str]) -> Path:
        if not path.exists():
            with creating(path) as file:
                measure([self.mkgraph, *arguments], stdout=file)
        return cached(path)
