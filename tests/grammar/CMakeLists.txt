if(TARGET thicket)
  thicket_test_suite(grammar ${CMAKE_CURRENT_SOURCE_DIR})
  add_dependencies(test-grammar thicket)
endif()
