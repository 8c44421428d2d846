target_sources(prgraph PRIVATE
  collisions.c disk_needs.c escape.c gather.c histogram.c listing.c movers.c numbers.c output.c
  places.c ranking.c rows.c scores.c write_ranks.c)
