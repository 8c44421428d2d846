target_sources(prgraph PRIVATE merge.c radix.c sorter.c)
