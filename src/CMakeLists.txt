add_library(prgraph STATIC)
prgraph_strict(prgraph)
set_target_properties(prgraph PROPERTIES C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
target_include_directories(prgraph
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(prgraph PRIVATE Threads::Threads m)

# Links the libraries that pkg-config knows by these names.
function(prgraph_uses)
  foreach(name IN LISTS ARGN)
    pkg_check_modules(${name} REQUIRED IMPORTED_TARGET GLOBAL ${name})
    target_link_libraries(prgraph PRIVATE PkgConfig::${name})
  endforeach()
endfunction()

prgraph_uses(libzstd libxxhash libutf8proc)

# In the order that includes may point: each knows only those before it.
foreach(module base sort store input convert rank output)
  add_subdirectory(${module})
endforeach()

install(TARGETS prgraph)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/prgraph TYPE INCLUDE)
