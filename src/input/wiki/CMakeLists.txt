prgraph_uses(expat)

target_sources(prgraph PRIVATE
  clickstream.c escapes.c namespace_census.c namespaces.c origin.c title.c
  html/html.c html/links.c
  join/id_map.c join/id_table.c join/items.c join/join.c join/link_tally.c join/redirects.c
  join/resolver.c join/title_map.c join/title_table.c
  sql/catalog.c sql/dump.c sql/held_rows.c sql/lexer.c sql/page_props.c sql/rows.c
  sql/scanner.c sql/sql.c sql/table.c sql/uses.c sql/values.c
  xml/base_url.c xml/content.c xml/newest.c xml/page_log.c xml/pages.c xml/parser.c
  xml/part_ranges.c xml/parts.c xml/prefixes.c xml/revision.c xml/wikitext.c xml/xml.c)

# New in expat 2.6.0, but distributions have added it to older versions.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::expat)
check_symbol_exists(XML_SetReparseDeferralEnabled expat.h PRG_HAVE_REPARSE_DEFERRAL)
if(PRG_HAVE_REPARSE_DEFERRAL)
  set_source_files_properties(xml/parser.c TARGET_DIRECTORY prgraph
    PROPERTIES COMPILE_DEFINITIONS PRG_HAVE_REPARSE_DEFERRAL)
endif()
