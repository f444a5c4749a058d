if(TARGET thicket)
  thicket_test_suite(cli ${CMAKE_CURRENT_SOURCE_DIR})
  add_dependencies(test-cli thicket)
endif()
