target_sources(prgraph PRIVATE
  build.c convert.c edge_sort.c edges.c feed.c field_spool.c fingerprint.c labels.c provenance.c
  removals.c write_fields.c
  graphs/graph_edges.c graphs/graph_inputs.c graphs/graph_nodes.c graphs/inheritance.c
  numbering/by_bitmap.c numbering/by_sorting.c numbering/guests.c numbering/intake.c
  numbering/name_table.c
  order/communities.c order/edge_spool.c order/neighbours.c order/ordering.c order/propagation.c)
