"""Each row of the table in docs/definitions.md, on random graphs. The argument names the row.

NetworkX and igraph answer for themselves. The other tools' rules are written out here.
"""
import collections
import random
import re
import subprocess
import sys

ROUNDS = 12


def write(path, rows, separator="\t"):
    with open(path, "w") as file:
        file.writelines(separator.join(map(str, row)) + "\n" for row in rows)


def prgraph(convert, run, source="edges.tsv"):
    subprocess.run(f"prgraph-convert -q {source} -o g.prg {convert}".split(), check=True)
    if "--iterations" not in run:
        run += " --tolerance 1e-11"
    if "--top" not in run:
        run += " -o -"
    out = subprocess.check_output(f"prgraph-run -q g.prg {run}".split(), text=True)
    rows = [line.split("\t") for line in out.splitlines()]
    if "rankmaniac" in run:
        rows = [(name, score.removeprefix("FinalRank:")) for score, name in rows]
    return {int(re.sub("^(Page_|Q1)", "", name)): float(score) for name, score in rows}


def agree(ours, theirs):
    assert ours.keys() == theirs.keys(), (sorted(ours), sorted(theirs))
    distance = sum(abs(ours[node] - theirs[node]) for node in ours)
    assert distance < 1e-9, distance


def random_edges(rng):
    """With sinks, self-loops, repeats, weights of zero and unused ids. The last id is used."""
    nodes = rng.randint(5, 150)
    sources = rng.sample(range(nodes), nodes * 2 // 3)
    edges = [(rng.choice(sources), rng.randrange(rng.randint(1, nodes)),
              rng.choice([0, 1, 2.5, rng.random(), 1000 * rng.random()]))
             for _ in range(rng.randint(1, 5 * nodes))]
    edges += rng.choices(edges, k=5) + [(sources[0], sources[0], 1), (0, nodes - 1, 1)]
    write("edges.tsv", edges)
    write("nodes.txt", [[node] for node in range(nodes)])
    return nodes, edges


def random_seeds(rng, nodes):
    if rng.random() < 0.4:
        return None, ""
    seeds = {node: rng.random() for node in rng.sample(range(nodes), rng.randint(1, 5))}
    write("seeds.tsv", seeds.items())
    return seeds, "--personalize seeds.tsv"


def power(nodes, edges, steps, from_sinks, damping=0.85):
    """Edges are (source, destination, weight). from_sinks gets all sinks' rank and a node's own."""
    out = [0] * nodes
    for source, _, weight in edges:
        out[source] += weight
    ranks = [1 / nodes] * nodes
    for _ in range(steps):
        sunken = [rank * (weight == 0) for rank, weight in zip(ranks, out)]
        total = sum(sunken)
        inflow = [from_sinks(total, own) for own in sunken]
        for source, destination, weight in edges:
            inflow[destination] += weight and ranks[source] * weight / out[source]
        ranks = [damping * amount + (1 - damping) / nodes for amount in inflow]
    return dict(enumerate(ranks))


def distinct(edges, self_loops=True):
    return sorted({(a, b, 1) for a, b, _ in edges if self_loops or a != b})


def networkx(rng, nodes, edges):
    import networkx as nx
    for kind, flags in [(nx.DiGraph, ""), (nx.Graph, "--undirected"),
                        (nx.MultiDiGraph, "--duplicates sum")]:
        weighted = rng.random() < 0.6
        graph = kind()
        graph.add_nodes_from(range(nodes))
        graph.add_weighted_edges_from(edges)
        write("edges.tsv", graph.edges(data="weight"))
        seeds, seed_flags = random_seeds(rng, nodes)
        alpha = rng.choice([0.5, 0.85, 0.9])
        agree(prgraph(f"--nodes nodes.txt {flags}" + " --weighted" * weighted,
                      f"--damping {alpha} {seed_flags}"),
              nx.pagerank(graph, alpha, seeds, max_iter=1000, tol=1e-15,
                          weight="weight" if weighted else None))


def igraph(rng, nodes, edges):
    import igraph
    graph = igraph.Graph(nodes, [edge[:2] for edge in edges], directed=True)
    for weights in [None, [edge[2] for edge in edges]]:
        seeds, seed_flags = random_seeds(rng, nodes)
        reset = seeds and [seeds.get(node, 0) for node in range(nodes)]
        agree(prgraph("--duplicates sum --fill-ids" + " --weighted" * bool(weights), seed_flags),
              dict(enumerate(graph.personalized_pagerank(reset=reset, weights=weights))))


def graphalytics(rng, nodes, edges):
    steps = rng.randint(1, 20)
    undirected = rng.random() < 0.5
    edges += [(b, a, weight) for a, b, weight in edges] * undirected
    agree(prgraph("--nodes nodes.txt" + " --undirected" * undirected, f"--iterations {steps}"),
          power(nodes, distinct(edges), steps, lambda total, own: total / nodes))


def gap(rng, nodes, edges):
    agree(prgraph("--self-loops drop --fill-ids", "--sinks drop"),
          power(nodes, distinct(edges, self_loops=False), 170, lambda total, own: 0))


def rankmaniac(rng, nodes, edges):
    edges = distinct(edges)
    write("graph", [[f"NodeId:{node}\t1.0", 0.0] + [b for a, b, _ in edges if a == node]
                    for node in range(nodes)], ",")
    ours = prgraph("", "--sinks self --scale nodes --iterations 50 --output-format rankmaniac",
                   "graph")
    theirs = power(nodes, edges, 50, lambda total, own: own)
    agree(ours, {node: rank * nodes for node, rank in theirs.items()})


def spark(rng, nodes, edges):
    alpha = 0.2
    used = sorted({node for edge in edges for node in edge[:2]})
    edges = [(used.index(a), used.index(b), weight) for a, b, weight in edges if a != b]
    theirs = power(len(used), edges, 130, lambda total, own: (total - own) / (len(used) - 1),
                   1 - alpha)
    agree(prgraph("--weighted --self-loops drop", f"--sinks others --damping {1 - alpha}"),
          dict(zip(used, theirs.values())))


def hadoop(rng, nodes, edges):
    def page(node):
        links = "".join(f'<a href="../../p/Page_{b}.html">x</a>' for a, b, _ in edges if a == node)
        return [f'Page_{node}:<html><body><div id="bodyContent">{links}</div></body></html>']

    write("pages.html", map(page, range(nodes)))
    ours = prgraph("", "--iterations 10 --top 100", "pages.html")
    theirs = power(nodes, distinct(edges, self_loops=False), 10, lambda total, own: total / nodes)
    agree(ours, {node: theirs[node] for node in ours})
    agree(dict(enumerate(ours.values())),
          dict(enumerate(sorted(theirs.values(), reverse=True)[:100])))


def write_dump(wiki, table, columns, rows):
    declared = ", ".join(f"`{column}` blob" for column in columns.split())
    write(f"{wiki}-{table}.sql", [
        [f"-- MySQL dump\n-- Host: localhost    Database: {wiki}"],
        [f"CREATE TABLE `{table}` ({declared});"],
        *[[f"INSERT INTO `{table}` VALUES {row!r};"] for row in rows], ["-- Dump completed"]])
    return f"{wiki}-{table}.sql"


def danker(rng, nodes, edges):
    """Three wikis, each with most of the items, as articles, categories or talk pages."""
    files, links = [], []
    for wiki in "aawiki", "bbwiki", "ccwiki":
        spaces = {item: rng.choice([0, 0, 0, 14, 1]) for item in range(nodes) if rng.random() < 0.8}
        spaces[0] = 0
        own = [(a, b) for a, b, _ in edges if a in spaces and b in spaces and rng.random() < 0.8]
        links += {(a, b) for a, b in own if 1 not in (spaces[a], spaces[b])}
        files += [
            write_dump(wiki, "page", "page_id page_namespace page_title page_is_redirect",
                       [(item + 1, space, f"{wiki}{item}", 0) for item, space in spaces.items()]),
            write_dump(wiki, "page_props", "pp_page pp_propname pp_value",
                       [(item + 1, "wikibase_item", f"Q1{item}") for item in spaces]),
            write_dump(wiki, "redirect", "rd_from rd_namespace rd_title", []),
            write_dump(wiki, "pagelinks", "pl_from pl_namespace pl_title",
                       [(a + 1, spaces[b], f"{wiki}{b}") for a, b in own])]
    out = collections.Counter(a for a, _ in links)
    theirs = {item: 0.1 for link in links for item in link}
    for _ in range(200):
        inflow = dict.fromkeys(theirs, 0)
        for a, b in links:
            inflow[b] += theirs[a] / out[a]
        theirs = {item: 0.15 + 0.85 * amount for item, amount in inflow.items()}
    ours = prgraph("--namespaces 0,14 --self-loops keep --key wikidata --duplicates sum",
                   "--sinks drop --scale nodes --fields name,score", " ".join(files))
    assert theirs.keys() <= ours.keys()
    agree({item: score / nodes for item, score in ours.items()},
          {item: theirs.get(item, 0.15) / nodes for item in ours})


for seed in range(ROUNDS):
    generator = random.Random(seed)
    globals()[sys.argv[1]](generator, *random_edges(generator))
print(ROUNDS, "agree")
