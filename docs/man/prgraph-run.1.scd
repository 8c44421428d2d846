prgraph-run(1)

# NAME

prgraph-run, prgraph-run-mpi - compute PageRank to a proven accuracy

# SYNOPSIS

*prgraph-run* _GRAPH_ [_OPTION_]...

*mpirun* [_MPI_OPTION_]... *prgraph-run-mpi* _GRAPH_ [_OPTION_]...

# DESCRIPTION

Ranks a graph made by *prgraph-convert*(1). Results go to standard output and all else to standard
error. _definitions.md_ gives the equation and the options that reproduce other tools, and
_usage.md_ the output formats.

*prgraph-run-mpi* shares the work among several processes or machines, and takes the same options.
See _cluster.md_.

A node that is given by name is looked up as a name, and then as an alias: a wiki's redirect, a
Wikidata id or a label. An alias of several nodes is an error.

# EXAMPLES

```
prgraph-run web.prg --top 100 -o ranks.tsv --memory 2G
prgraph-run web.prg --start ranks.tsv -o ranks.tsv
prgraph-run wiki.prg --seed Jazz --show Blues
prgraph-run web.prg --fields name,place,importance -o ranks.tsv.zst
```

# OPTIONS

## Results

*--top* _K_
	Print the best _K_. Default 20; 0 prints none.

*--show* _NAME_
	Print that node's row instead, with its own name. Its place is added, unless *--fields* is given.
	Repeatable. An unknown name is refused before the solving starts, with near ones suggested.

*-o*, *--output* _FILE_
	Write every node. A _FILE_ that ends in _.gz_ or _.zst_ is compressed. *-o -* prints them in place
	of the best _K_.

*--output-format* _NAME_
	*tsv* (default), *csv*, *json*, *rankmaniac* or *jsonl*, for the file and for what is printed.

*--fields* _LIST_
	The columns, for the file and for what is printed, with commas between: *name*, *score*, *place*,
	*in_degree*, *out_degree*, *importance*, and the fields that *prgraph-info*(1) lists for the
	graph. Default *name,score*, or *name,score,label* if the graph has labels. A TSV has a header
	unless its fields are *name,score*. Not with *rankmaniac*.

*--only* _FILE_
	Write only the nodes in this list, and print the best _K_ of them. It has a name a line, or ranks
	in any format that *-o* writes. A place stays that in the whole graph. Not with *--stop top*.

*--sort* _ORDER_
	The order of *-o*: *score* (default), best first, or *name*.

*--unknown* _RULE_
	For a name in *--personalize*, *--only* or *--show* that the graph lacks: *error* (default), or
	*skip*, which counts them in a notice and in the report.

*--raw-names*
	Names and other text as they are, for *join*, *awk* and pandas. TSV quotes only those with a tab
	or a line end, and CSV puts no apostrophe before a formula.

*--html* _FILE_
	Write a page to look at, with the verdict, the best nodes and plots.

## Which PageRank

*--damping* _A_
	The chance of following a link, from 0 to below 1. Default 0.85.

*--sinks* _RULE_
	Where the rank of a node without out-links goes: *jump* (default: where the random jump goes),
	*uniform*, *self*, *others* or *drop*.

*--seed* _NAME_
	Jump to this node, not to any. Repeatable.

*--personalize* _FILE_
	Seeds, as lines of a name and an optional weight, or as ranks in any format that *-o* writes.
	Only the weights' proportions count. The header may have several rows, as pandas and SQL clients
	write.

*--scale* _SUM_
	What the scores sum to: *one* (default), or *nodes*, which multiplies each by the node count.

*--ignore-weights*
	Rank a weighted graph as if it had none.

## Solving

*--tolerance* _E_
	Stop once the L1 distance to the true ranks is proven to be at most _E_, before scaling. Default
	1e-6. One too tight to prove is refused.

*--stop* _WHEN_
	*tolerance* (default) or *top*, which also stops, with status 0, as soon as the best _K_ are in
	proven order, the gap to the next place included. Ties cannot be proven: the run then ends at the
	tolerance, and says which places are unresolved.

*--max-passes* _N_
	Give up after _N_ passes. Default: enough for the damping and the tolerance.

*--iterations* _N_
	Take exactly _N_ plain power steps. The exit status is 0 whatever the bound.

*--plan* _NAME_
	How a pass adds up its partial sums: *auto* (default), *rows* or *columns*. See
	_architecture.md_.

*--start* _FILE_
	Begin from earlier ranks, matched by name. It may be the *-o* file. *--report* and *--html*
	then list the nodes that went up, went down, came and went. See _usage.md_.

*--checkpoint* _DIR_
	Save progress there, and resume from it with the same bytes as an unbroken run, even under
	another *--memory*, *--threads* or *--plan*. One from another graph or other options, or a
	damaged one, is renamed _\*.unused_ with a notice. It takes up to 36 bytes a node, twice that
	during a save, and is removed once the ranks are written. One of format version 1 serves only as
	a start, so the last digits differ, and its passes do not count against *--max-passes*.

*--checkpoint-every* _S_
	The seconds between saves, which fall between passes. Default 60; 0 is after every pass.

*--drop-cache*
	Leave nothing in the page cache, so that other jobs keep theirs. Every pass then reads the disk,
	and no blocks are kept decoded.
