prgraph_uses(libisal>=2.24.0 liblzma)

target_sources(prgraph PRIVATE
  batch.c bundles.c chunker.c footprint.c format.c format_table.c input.c source.c
  compression/bzip2.c compression/bzip2_block.c compression/bzip2_segment.c
  compression/bzip2_unsort.c compression/codec.c compression/decoder.c compression/gzip.c
  compression/stored.c compression/vector_state.c compression/watch.c
  compression/xz.c compression/zstd.c
  formats/adjacency.c formats/binary.c formats/dimacs.c formats/edges.c formats/entries.c
  formats/fast_rows.c formats/graph_file.c
  formats/graph_txt.c formats/konect.c formats/long_rows.c formats/metis.c
  formats/mtx.c formats/named_lists.c formats/numbered_lists.c formats/rankmaniac.c
  guess/columns.c guess/delimiter.c guess/foreign.c guess/header.c guess/headings.c
  guess/lookalikes.c guess/sample.c guess/table.c
  lists/label_delimiter.c lists/label_header.c lists/label_plan.c lists/label_table.c
  lists/list_header.c lists/list_layout.c lists/name_list.c lists/rank_header.c
  lists/raw_names.c
  text/fields.c text/lines.c text/name.c text/number.c text/utf16.c text/words.c)

add_subdirectory(wiki)
