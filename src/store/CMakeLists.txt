target_sources(prgraph PRIVATE
  block.c by_node.c chunk.c column_writer.c degrees.c edges.c graph.c index.c integer_names.c
  name_order.c name_packer.c names.c near_names.c order.c planes.c rice.c sparse.c verify.c writer.c)

# Some builds of xxHash can choose their vector width at run time.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::libxxhash)
check_symbol_exists(XXH3_64bits_withSeed_dispatch xxh_x86dispatch.h PRG_HAVE_XXH_DISPATCH)
if(PRG_HAVE_XXH_DISPATCH)
  target_compile_definitions(prgraph PRIVATE PRG_HAVE_XXH_DISPATCH)
endif()
