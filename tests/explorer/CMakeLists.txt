if(TARGET thicket)
  thicket_test_suite(explorer ${CMAKE_CURRENT_SOURCE_DIR})
  add_dependencies(test-explorer thicket)
endif()
