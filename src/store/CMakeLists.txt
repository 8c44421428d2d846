target_sources(prgraph PRIVATE
  block.c by_node.c chunk.c column_writer.c degrees.c edges.c index.c open.c order.c verify.c
  writer.c
  codec/planes.c codec/rice.c codec/sparse.c codec/weights.c
  fields/aliases.c fields/field_list.c fields/field_writer.c fields/fields.c fields/rows.c
  fields/verify_fields.c fields/wiki_url.c
  names/integer_names.c names/name_order.c names/name_packer.c names/names.c)
