target_sources(prgraph PRIVATE
  baseline.c json_scores.c json_tokens.c matcher.c near_names.c node_weights.c seeds.c start.c
  weight_file.c)
