prgraph-info(1)

# NAME

prgraph-info - describe, check or list a graph file

# SYNOPSIS

*prgraph-info* _GRAPH_ [_OPTION_]...

# DESCRIPTION

Prints a summary of a graph made by *prgraph-convert*(1), for which it reads only the two ends of
the file. _usage.md_ says how names are escaped in listings.

# EXAMPLES

```
prgraph-info web.prg --verify --json
prgraph-info web.prg --edges > links.tsv
```

# OPTIONS

*--json*
	Print the summary as JSON.

*--nodes*
	Print the names instead, one a line.

*--edges*
	Print source, destination and any weight instead, as TSV, ordered by source and then by
	destination. Weights read back exactly.

*--verify*
	Check every byte first.
