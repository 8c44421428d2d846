target_sources(prgraph PRIVATE
  select/compare.c select/drift.c select/each_node.c select/facts.c select/gather.c
  select/histogram.c select/movers.c select/named_nodes.c select/node_degrees.c
  select/node_places.c select/node_values.c select/node_words.c select/place_counter.c
  select/proven_places.c select/ranking.c select/score_pairs.c select/scores.c select/subset.c
  write/collisions.c write/columns.c write/compressor.c write/disk_needs.c write/escape.c
  write/listing.c write/numbers.c write/output.c write/rows.c write/table.c write/write_named.c
  write/write_ranks.c)
