# thicket_sqlite.so: the table-valued function cfpq. It holds its own copy of the library, and takes
# SQLite from the program that loads it.
include(GNUInstallDirs)
option(THICKET_WITH_SQLITE_EXTENSION "Build thicket_sqlite.so, where SQLite's headers are found" ON)
pkg_check_modules(SQLITE_HEADERS QUIET sqlite3)
if(NOT THICKET_WITH_SQLITE_EXTENSION OR NOT SQLITE_HEADERS_FOUND)
  message(STATUS "The SQLite extension is left out")
  return()
endif()

add_library(thicket_sqlite MODULE cfpq.c edges.c values.c ../cli/query/escape.c)
set_target_properties(thicket_sqlite PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden
                                                LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(thicket_sqlite PRIVATE .. ../cli ${SQLITE_HEADERS_INCLUDE_DIRS})
target_link_libraries(thicket_sqlite PRIVATE thicket_static)
# The collector's signal handlers and fork handlers must never be unloaded.
target_link_options(thicket_sqlite PRIVATE -Wl,-z,nodelete -Wl,--exclude-libs,ALL)
install(TARGETS thicket_sqlite DESTINATION ${CMAKE_INSTALL_LIBDIR})
