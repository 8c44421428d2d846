target_sources(prgraph PRIVATE
  convert.c edge_sort.c edges.c feed.c field_spool.c fingerprint.c provenance.c write_fields.c
  numbering/by_bitmap.c numbering/by_sorting.c numbering/intake.c numbering/name_table.c
  order/communities.c order/edge_spool.c order/neighbours.c order/ordering.c order/propagation.c)
