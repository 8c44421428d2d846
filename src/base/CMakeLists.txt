target_sources(prgraph PRIVATE
  disk.c error.c file.c job.c machine.c memory.c options.c progress.c spill.c staged_file.c tape.c
  team.c text.c threads.c window.c)
