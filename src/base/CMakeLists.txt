target_sources(prgraph PRIVATE
  budget.c error.c hash.c memory.c options.c text.c
  io/acl.c io/directory.c io/file.c io/gaps.c io/machine.c io/path.c io/permissions.c
  io/replaceable.c io/spill.c io/staged_file.c io/tape.c io/window.c
  io/file_list.c io/file_state.c io/word_cache.c parallel/pool.c)

# Some builds of xxHash can choose their vector width at run time.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::libxxhash)
check_symbol_exists(XXH3_64bits_withSeed_dispatch xxh_x86dispatch.h PRG_HAVE_XXH_DISPATCH)
if(PRG_HAVE_XXH_DISPATCH)
  target_compile_definitions(prgraph PRIVATE PRG_HAVE_XXH_DISPATCH)
endif()
