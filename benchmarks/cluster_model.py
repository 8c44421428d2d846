"""What a pass costs each process of prgraph-run-mpi. docs/cluster.md explains the terms."""

import math
from dataclasses import dataclass

from measure import MIB

COLUMN_NODES = 65536
BLOCK_EDGES = 32768
MPI_BYTES = 20 * MIB


@dataclass(frozen=True)
class Shape:
    nodes: float
    edges: float
    bits_per_edge: float
    far_share: float = 1  # of the edges, those whose destination could be anywhere

    @property
    def sum_bytes(self) -> int:
        return 4 if self.edges <= 2**31 and self.nodes <= 2**28 else 8


@dataclass(frozen=True)
class Cost:
    read_bytes: float
    sent_bytes: float
    memory_bytes: float  # that keeps all vectors off the disk


def cost_of_pass(shape: Shape, processes: int) -> Cost:
    """For budgets that allow the fewest groups."""
    n, s = shape.nodes, shape.sum_bytes
    edges = shape.edges / processes
    groups = min(processes, 2)
    cut_edges = (groups - 1) * n / COLUMN_NODES / processes * BLOCK_EDGES
    rows_reached = n * -math.expm1(-shape.far_share * edges / n)
    boxes = s * n / processes + s * n / groups if processes > 1 else 0
    batch = math.sqrt(4 / 3 * s * n / groups * (s + 2) * edges)
    return Cost(read_bytes=(edges + cut_edges) * shape.bits_per_edge / 8,
                sent_bytes=(1 - 1 / processes) * min(s * n, (s + 2) * rows_reached),
                memory_bytes=(40 + s) * n / processes + s * n / groups + boxes + batch + MPI_BYTES)
