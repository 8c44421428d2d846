target_sources(prgraph PRIVATE cascade.c merge.c radix.c sorter.c top_k.c tournament.c)
