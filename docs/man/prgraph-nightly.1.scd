prgraph-nightly(1)

# NAME

prgraph-nightly - keep the ranks of one or more wikis up to date

# SYNOPSIS

*prgraph-nightly* _WIKI_[,_WIKI_]... _DIRECTORY_ [_PRGRAPH_RUN_OPTION_]...

# DESCRIPTION

Downloads the newest complete dump of _WIKI_ (such as *enwiki*), converts it if it has changed, and
ranks it, starting from the last result. Only a whole and plausible result becomes
_DIRECTORY/current_. Every run tells how it ended in _DIRECTORY/status.json_ and
_DIRECTORY/metrics.prom_. It may be killed at any moment, and run again.

Several wikis, such as *enwiki,dewiki,frwiki*, are joined by *--key wikidata --duplicates sum* and
ranked as one. Only those that changed are fetched and converted again. The job keeps a graph for
each, and not their dumps. If one fails or is refused, the others are published with its last graph,
_status.json_ names it, and the exit status is 1. If it has no graph, nothing is published.

Paths in the options of both programs are relative to _DIRECTORY_. The job itself gives the
options *-o*, *--report*, *--html* and *--checkpoint*.

The systemd timer *prgraph-nightly@*_WIKI_*.timer* runs it every night.

# ENVIRONMENT

*PRGRAPH_MIRROR*
	Where the dumps are: a URL, or the path of a local copy. Default _https://dumps.wikimedia.org_.

*PRGRAPH_CONTACT*
	Your address or URL, for the User-Agent. There is a warning if the mirror is Wikimedia's and
	this is not set.

*PRGRAPH_SOURCE*
	*sql* (the default) for the tables, or *xml* for the MediaWiki Content File Exports. Those have
	no Wikidata ids, and so suit one wiki only.

*PRGRAPH_DATE*
	Take this dump, such as *20240501*, and not the newest.

*PRGRAPH_MEMORY*, *PRGRAPH_THREADS*
	*--memory* and *--threads* for both programs.

*PRGRAPH_CONVERT_OPTIONS*
	Further options of *prgraph-convert*, quoted as for a shell. A change to them, or to a file or
	directory that they name, makes the graph again. With several wikis, *--namespaces* and
	*--format* go to each wiki's conversion; *--self-loops* and the options for resources go to that
	and to the join; all others go to the join alone, where *--key* and *--duplicates* replace the
	job's own.

*PRGRAPH_MAX_SHRINK*
	Refuse a graph that lost more than this share of the nodes or of the edges of the published
	one, if that is of the same source and options. Each of several wikis is judged too, and so is
	the number of Wikidata ids, where those are used. Default *0.2*; *1* accepts any.

*PRGRAPH_MAX_AGE_DAYS*
	Fail, after doing what can be done, if the published dump of any wiki is older. Default: no
	limit.

*PRGRAPH_RETRY_SECONDS*
	How long to keep trying a request that makes no progress. Default *900*. Once one has run out of
	that time, the requests for further wikis get much less.

# EXIT STATUS

*0*
	The result is whole, plausible, and as new as the mirror allows.

*1*
	There is no complete dump, a download failed, the published dump is too old, one of several wikis
	failed or was refused, another run is at work, or the system failed.

*2*
	Wrong usage.

*3*
	The dump of a lone wiki, a join or a result was refused.

If a program fails, other than for one of several wikis, the status is that program's. SIGINT,
SIGTERM and SIGHUP stop the job, which then ends by that signal.

# SEE ALSO

*prgraph-convert*(1), *prgraph-run*(1)

_share/doc/prgraph/docs/nightly.md_, under the installation's prefix, covers setting it up, what
is refused, monitoring, and the files in _DIRECTORY_.
