add_library(prgraph STATIC)
prgraph_strict(prgraph)
set_target_properties(prgraph PROPERTIES C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
target_include_directories(prgraph
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(prgraph PRIVATE m -pthread)

# The same objects again.
add_library(prgraph-shared SHARED $<TARGET_OBJECTS:prgraph>)
set_target_properties(prgraph-shared PROPERTIES OUTPUT_NAME prgraph LINKER_LANGUAGE C
                      VERSION ${PROJECT_VERSION} SOVERSION 0)
target_link_libraries(prgraph-shared PRIVATE m -pthread)
target_link_options(prgraph-shared PRIVATE LINKER:--exclude-libs,ALL)
add_dependencies(prgraph-shared prgraph)

# Links the libraries that pkg-config knows by these names. Once installed, the static library asks
# for them by plain flags, so that users of the shared one need none of their development files.
function(prgraph_uses)
  foreach(module IN LISTS ARGN)
    string(REGEX REPLACE ">=.*" "" name ${module})
    pkg_check_modules(${name} REQUIRED IMPORTED_TARGET GLOBAL ${module})
    target_link_libraries(prgraph-shared PRIVATE PkgConfig::${name})
    target_link_libraries(prgraph PRIVATE $<BUILD_INTERFACE:PkgConfig::${name}>)
    foreach(flag IN LISTS ${name}_LDFLAGS)
      target_link_libraries(prgraph INTERFACE $<INSTALL_INTERFACE:${flag}>)
    endforeach()
    set_property(TARGET prgraph APPEND PROPERTY PRGRAPH_STATIC_FLAGS ${${name}_STATIC_LDFLAGS})
  endforeach()
endfunction()

# Before 0.8.0, XXH3 gave other values than the checksums of the graph format.
prgraph_uses(libzstd>=1.4.0 libxxhash>=0.8.0 libutf8proc)

# In the order that includes may point: each knows only those before it.
foreach(module base job sort store input convert lookup rank output)
  add_subdirectory(${module})
endforeach()
