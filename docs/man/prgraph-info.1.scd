prgraph-info(1)

# NAME

prgraph-info - describe, check or list a graph file

# SYNOPSIS

*prgraph-info* _GRAPH_ [_OPTION_]...

# DESCRIPTION

Prints a summary of a graph made by *prgraph-convert*(1), for which it reads only the two ends of
the file. _usage.md_ says how names are escaped in listings.

If the nodes have fields, the summary lists them as *prgraph-run --fields* takes them. It also counts
the aliases: a wiki's redirects, Wikidata ids and labels.

# EXAMPLES

```
prgraph-info web.prg --verify --json
prgraph-info web.prg --edges > links.tsv
```

# OPTIONS

*--json*
	Print the summary as JSON. There, *fields* is a list of objects with a *name* and a *type*, which
	is *text* or *integer*.

*--nodes*
	Print the names instead, one a line.

*--edges*
	Print source, destination and any weight instead, as TSV, ordered by source and then by
	destination. Weights read back exactly.

*--aliases*
	Print each alias and the name of its node instead, as TSV, ordered bytewise by alias. An alias
	of several nodes has a line for each. In a wiki, spaces are written as underscores.

*--verify*
	Check every byte first.
