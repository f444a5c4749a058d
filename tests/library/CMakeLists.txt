# The examples are built as a user builds them: on thicket.h and the shared library alone.
thicket_test_suite(library ${CMAKE_CURRENT_SOURCE_DIR})
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/library/*.c)
foreach(source IN LISTS examples)
  get_filename_component(name ${source} NAME_WE)
  add_executable(example-${name} ${source})
  set_target_properties(example-${name} PROPERTIES OUTPUT_NAME ${name}
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)
  target_link_libraries(example-${name} PRIVATE thicket_shared)
  add_dependencies(test-library example-${name})
endforeach()
