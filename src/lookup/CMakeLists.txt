target_sources(prgraph PRIVATE
  alias_matcher.c baseline.c json_scores.c json_tokens.c matcher.c near_names.c node_finder.c node_lists.c
  node_weights.c start.c weight_file.c)
