# Each folder is one Criterion program, test-FOLDER, unless it has a CMakeLists.txt of its own.
pkg_check_modules(CRITERION IMPORTED_TARGET criterion jansson)
if(NOT CRITERION_FOUND)
  message(STATUS "Criterion or Jansson not found: the tests are left out")
  return()
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC thicket_internal PkgConfig::CRITERION)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               BINARY_DIR="${PROJECT_BINARY_DIR}")

# Makes test-NAME from the C files of a folder.
function(thicket_test_suite name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_executable(test-${name} ${sources})
  set_target_properties(test-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(test-${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND test-${name})
endfunction()

file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM entries support)
foreach(name IN LISTS entries)
  set(folder ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  file(GLOB suites CONFIGURE_DEPENDS ${folder}/*_test.c)
  if(EXISTS ${folder}/CMakeLists.txt)
    add_subdirectory(${name})
  elseif(suites)
    thicket_test_suite(${name} ${folder})
  endif()
endforeach()
