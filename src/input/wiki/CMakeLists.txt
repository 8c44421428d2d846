prgraph_uses(expat)

target_sources(prgraph PRIVATE
  clickstream.c html.c html_links.c
  sql.c sql_lexer.c sql_rows.c sql_table.c sql_values.c
  xml.c xml_content.c xml_pages.c xml_parser.c xml_parts.c expat_heap.c
  wikitext.c title.c escapes.c
  resolver.c redirects.c link_tally.c origin.c
  join.c id_map.c id_table.c title_map.c title_table.c)

# New in expat 2.6.0, but distributions have added it to older versions.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::expat)
check_symbol_exists(XML_SetReparseDeferralEnabled expat.h PRG_HAVE_REPARSE_DEFERRAL)
if(PRG_HAVE_REPARSE_DEFERRAL)
  set_source_files_properties(xml_parser.c TARGET_DIRECTORY prgraph
    PROPERTIES COMPILE_DEFINITIONS PRG_HAVE_REPARSE_DEFERRAL)
endif()
