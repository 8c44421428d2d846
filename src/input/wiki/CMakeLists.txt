prgraph_uses(expat)

target_sources(prgraph PRIVATE
  clickstream.c html.c html_links.c
  sql.c sql_lexer.c sql_rows.c sql_table.c sql_values.c
  xml.c xml_content.c xml_pages.c xml_parser.c xml_parts.c expat_heap.c
  wikitext.c title.c escapes.c
  resolver.c redirects.c link_tally.c origin.c
  join.c id_map.c id_table.c title_map.c title_table.c)
