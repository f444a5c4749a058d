# thicket-bench: the engine beside its rivals. The tests link `thicket_rivals` too.
file(GLOB rival_sources CONFIGURE_DEPENDS rivals/*.c trial/*.c)
add_library(thicket_rivals STATIC ${rival_sources})
target_link_libraries(thicket_rivals PUBLIC thicket_internal)

if(THICKET_TOOLS)
  file(GLOB command_sources CONFIGURE_DEPENDS command/*.c)
  add_executable(thicket-bench ${command_sources})
  target_link_libraries(thicket-bench PRIVATE thicket_rivals thicket_cli)
endif()

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/graphs/CMakeLists.txt)
  add_subdirectory(graphs)
endif()
