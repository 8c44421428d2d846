prgraph-convert(1)

# NAME

prgraph-convert - make a graph file from edge lists, Wikipedia dumps or other graphs

# SYNOPSIS

*prgraph-convert* _INPUT_... *-o* _GRAPH_ [_OPTION_]...

# DESCRIPTION

Reads the inputs once each, and writes one compressed file for *prgraph-run*(1). An input of *-* is
standard input. A directory stands for the files below it, less those whose names begin with *\_* or
*.*; so does a _FILE_ below. An input may be a graph file, which brings its weights and fields.

The format and the compression (gzip, bzip2, xz or zstd) are recognised from the
content. _input.md_ describes the formats and what is guessed about them, and _wikipedia.md_ the
dumps.

A file that changes while it is read is an error, and the old _GRAPH_ stays. The failure of a
program before a pipe cannot be seen, and _GRAPH_ is then made from the part that arrived. So set
the shell's *pipefail*, write the graph under another name, and rename it on success.

# EXAMPLES

```
prgraph-convert links.tsv.gz -o web.prg --memory 2G
prgraph-convert flights.csv --columns from,to,seats -o flights.prg
prgraph-convert edges/ --labels vertices/ -o hosts.prg
prgraph-convert enwiki.prg dewiki.prg --key wikidata --duplicates sum -o all.prg
```

# OPTIONS

## The graph

*-o*, *--output* _GRAPH_
	The graph file to write.

*--weighted*
	Use weights: the column headed *weight*, else the third.

*--undirected*
	Mirror each edge. A self-loop stays one edge.

*--duplicates* _RULE_
	*collapse* or *sum* repeated edges. Default *collapse*, but *sum* when weighted. Without weights,
	*sum* counts the repeats.

*--self-loops* _RULE_
	*keep* or *drop* edges from a node to itself. Default *keep*, but *drop* for Wikipedia.

*--reverse*
	Turn each edge round.

*--remove* _FILE_
	Leave out these edges, whatever input has them. The nodes stay. Repeatable.

*--nodes* _FILE_
	More nodes, one name a line. Repeatable.

*--labels* _FILE_
	Rows of a name and its *label*. Under a header, each further column is a field that its heading
	names. The names join the graph. Repeatable.

*--key* _FIELD_
	Name the nodes by this field, such as *wikidata*. Those without it are left out with their edges,
	and those that share a value merge. Repeats collapse within each wiki or graph file first, so
	with *--duplicates sum* an edge weighs the number of inputs that have it. The old name, from the
	largest input that has the node, becomes its *label*. Several wikis need this option.

*--namespaces* _LIST_
	A wiki's namespaces, such as *0,14*. Default *0*. Names outside 0 have their prefix.

*--fill-ids*
	More nodes: every integer from 0 to the largest id.

*--order* _BY_
	Lay out the file by *names* (the default) or by *communities*. The second takes several times as
	long to convert and 8 bytes of *--memory* for each node, and gives a smaller file that ranks
	faster. If it would not be smaller, name order is kept, with a notice.

*--if-changed*
	Do nothing if _GRAPH_ was made by this version of prgraph from the same files, those of
	options included, with the same options. A file is the same if its name, real path, size and modification
	time are. _GRAPH_ is verified first, and made again if it is damaged. A pipe always converts.

## The input, where the guess is wrong

*--format* _NAME_
	One of *edges*, *binary32*, *binary64*, *mtx*, *konect*, *dimacs*, *rankmaniac*, *wiki-sql*,
	*wiki-xml*, *wiki-html*, *clickstream*, *graph-txt*, *metis*, *adjacency* or *prg*.

*--columns* _SRC,DST[,W]_
	Numbers from 1, or header names. Naming the weight _W_ implies *--weighted*.

*--delimiter* _C_
	One character, *tab* or *space*.

*--header* _ANSWER_
	Whether a row names the columns: *yes* or *no*.
