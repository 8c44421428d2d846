target_sources(prgraph PRIVATE
  select/compare.c select/drift.c select/gather.c select/histogram.c select/movers.c
  select/place_counter.c select/places.c select/ranking.c select/score_pairs.c select/scores.c
  write/collisions.c write/disk_needs.c write/escape.c write/listing.c write/numbers.c
  write/output.c write/rows.c write/write_ranks.c)
