target_sources(prgraph PRIVATE
  error.c memory.c options.c text.c
  io/file.c io/machine.c io/spill.c io/staged_file.c io/tape.c io/window.c
  parallel/pool.c)
