target_sources(prgraph PRIVATE disk.c lifecycle.c progress.c team.c)
