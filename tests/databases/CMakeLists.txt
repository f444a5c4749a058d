# These tests start servers and load the extension, which Python's standard library does well.
# The system's own Python comes first: others are often built without SQLite's extensions.
find_program(DATABASE_TEST_PYTHON python3 HINTS /usr/bin)
if(NOT DATABASE_TEST_PYTHON OR NOT THICKET_TOOLS)
  message(STATUS "The tests of connectors are left out")
  return()
endif()

foreach(name files sqlite postgresql sparql)
  add_test(NAME databases-${name} COMMAND ${DATABASE_TEST_PYTHON} -B -m unittest ${name}_test
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(databases-${name} PROPERTIES TIMEOUT 600 ENVIRONMENT
                       "THICKET_BUILD=${PROJECT_BINARY_DIR};THICKET_SANITIZE=${THICKET_SANITIZE}")
endforeach()
