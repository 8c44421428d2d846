target_sources(prgraph PRIVATE
  json_scores.c json_tokens.c matcher.c near_names.c seeds.c start.c)
