# Only this program needs these libraries, so the rest can be built without them.
pkg_check_modules(nightly IMPORTED_TARGET libcurl>=7.66.0 libcrypto libcjson)
if(NOT nightly_FOUND)
  message(WARNING "prgraph-nightly is left out. It needs the packages that tools/packages.txt "
                  "lists under \"nightly\".")
  return()
endif()

add_executable(prgraph-nightly ../prgraph-nightly.c
  age.c checksums.c child.c convert_words.c converting.c dates.c dumps.c files.c gate.c joining.c
  json_file.c mirror.c night.c ranking.c recipe.c record.c result.c settings.c slot.c sql_source.c
  status.c transfer.c update.c wiki_graph.c xml_source.c)
prgraph_strict(prgraph-nightly)
target_link_libraries(prgraph-nightly PRIVATE prgraph-tools PkgConfig::nightly PkgConfig::libisal m)
install(TARGETS prgraph-nightly)
install(FILES prgraph-nightly@.service prgraph-nightly@.timer DESTINATION lib/systemd/system)
