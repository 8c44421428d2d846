target_sources(prgraph PRIVATE near_names.c)
