target_sources(prgraph PRIVATE
  block.c by_node.c chunk.c column_writer.c degrees.c edges.c index.c open.c order.c verify.c
  writer.c
  codec/planes.c codec/rice.c codec/sparse.c
  names/integer_names.c names/name_order.c names/name_packer.c names/names.c)

# Some builds of xxHash can choose their vector width at run time.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::libxxhash)
check_symbol_exists(XXH3_64bits_withSeed_dispatch xxh_x86dispatch.h PRG_HAVE_XXH_DISPATCH)
if(PRG_HAVE_XXH_DISPATCH)
  target_compile_definitions(prgraph PRIVATE PRG_HAVE_XXH_DISPATCH)
endif()
