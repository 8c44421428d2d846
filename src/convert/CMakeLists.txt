target_sources(prgraph PRIVATE
  convert.c edge_sort.c intake.c name_table.c number_by_bitmap.c number_by_sorting.c
  feed.c fingerprint.c json_scores.c json_tokens.c matcher.c seeds.c start.c
  communities.c edge_hold.c neighbours.c ordering.c propagation.c)
