target_sources(prgraph PRIVATE cascade.c merge.c radix.c sorter.c tournament.c)
