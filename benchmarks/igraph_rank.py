"""Ranks an edge list with igraph, whose tolerance is fixed, and prints the times as JSON."""

import json
import sys
import time

import igraph


def main() -> None:
    began = time.monotonic()
    graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=True)
    graph.simplify(multiple=True, loops=False)
    loaded = time.monotonic()
    graph.pagerank(damping=0.85)
    print(json.dumps({"load_seconds": loaded - began, "solve_seconds": time.monotonic() - loaded}))


if __name__ == "__main__":
    main()
