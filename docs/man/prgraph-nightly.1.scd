prgraph-nightly(1)

# NAME

prgraph-nightly - keep the ranks of a wiki up to date

# SYNOPSIS

*prgraph-nightly* _WIKI_ _DIRECTORY_ [_PRGRAPH_RUN_OPTION_]...

# DESCRIPTION

Downloads the newest complete dump of _WIKI_ (such as *enwiki*), converts it if it has changed, and
ranks it, starting from the last result. Only on success does _DIRECTORY/current_ lead to the new
one. It may be killed at any moment, and run again. Paths in the options are relative to
_DIRECTORY_.

The systemd timer *prgraph-nightly@*_WIKI_*.timer* runs it every night.

# ENVIRONMENT

*PRGRAPH_MIRROR*
	Where the dumps are. Default _https://dumps.wikimedia.org_; _file:///srv/dumps_ is a local copy.

*PRGRAPH_DATE*
	Take this dump, such as *20240501*, and not the newest.

*PRGRAPH_MEMORY*, *PRGRAPH_THREADS*
	*--memory* and *--threads* for both programs.

# EXIT STATUS

That of the program that failed; 1 if there is no complete dump, a download fails or another run is
at work; 2 for wrong usage.

# SEE ALSO

*prgraph-convert*(1), *prgraph-run*(1)

_share/doc/prgraph/docs/nightly.md_, under the installation's prefix, covers setting it up and the
files in _DIRECTORY_.
