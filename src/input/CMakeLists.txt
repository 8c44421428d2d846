prgraph_uses(libisal>=2.24.0 liblzma)

target_sources(prgraph PRIVATE
  batch.c chunker.c foreign.c format.c input.c source.c
  bytes/bzip2.c bytes/bzip2_block.c bytes/bzip2_segment.c bytes/bzip2_unsort.c bytes/codec.c
  bytes/decoder.c bytes/gzip.c bytes/stored.c bytes/utf16.c bytes/xz.c bytes/zstd.c
  formats/adjacency.c formats/binary.c formats/clean_rows.c formats/dimacs.c formats/edges.c
  formats/entries.c formats/graph_txt.c formats/konect.c formats/metis.c formats/mtx.c
  formats/named_lists.c formats/numbered_lists.c formats/rankmaniac.c
  text/columns.c text/delimiter.c text/fields.c text/header.c text/headings.c text/list_layout.c
  text/long_rows.c text/lookalikes.c text/name.c text/name_list.c text/number.c text/sample.c
  text/table.c text/words.c)

add_subdirectory(wiki)
