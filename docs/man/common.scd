
# OPTIONS OF ALL PROGRAMS

Options and file names may come in any order, and *--* ends the options. A value is the next word or
follows *=*. Option names cannot be abbreviated. Of a repeated setting the last counts; a repeated
file option is refused.

*--memory* _SIZE_
	A hard cap on peak resident memory: *512M*, *2G*, *1.5GiB*. Units are powers of 1024. The least
	is *20M*. Default: half of the machine's memory, or of a lower *ulimit -v* or cgroup limit
	(*memory.max* or *memory.high*, an ancestor's too).

*--threads* _N_
	Default: the CPUs that the process may use. The output does not depend on it.

*--temp-dir* _DIR_
	Where temporary files go. Default: beside the graph file.

*--report* _FILE_
	Write the outcome and its cost as JSON. *-* prints it after the results. _usage.md_ has the keys.

*-q*, *--quiet*
	Say nothing but errors.

*-h*, *--help*
	Print the help.

*--version*
	Print the version.

# ENVIRONMENT

*NO_COLOR*
	If it is set and not empty, the progress bar has no colour.

*TERM*
	If it is *dumb*, there is no progress bar.

*TMPDIR*
	Where temporary files go if the graph's directory cannot be written.

# EXIT STATUS

*0*
	Done.

*1*
	The system failed: a missing file, a full disk, too little memory, an input that changed while it
	was read.

*2*
	Wrong usage.

*3*
	Bad input, an unknown node name or a damaged graph file. The message gives the file, the line or
	offset, and the cause.

*4*
	The passes ran out before the tolerance was met. The ranks are written all the same.

# SEE ALSO

*prgraph-convert*(1), *prgraph-run*(1), *prgraph-info*(1), *prgraph-nightly*(1)

The _.md_ files named here are in _share/doc/prgraph/docs_ under the installation's prefix.
