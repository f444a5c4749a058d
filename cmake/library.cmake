# libthicket: `thicket_static` for the commands and tests, and `thicket_shared`.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(THICKET_DEPENDENCIES REQUIRED IMPORTED_TARGET bdw-gc libutf8proc gmp zlib)
pkg_check_modules(XXHASH REQUIRED libxxhash>=0.8)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS core/*.c tables/*.c sppf/*.c gss/*.c)
add_library(thicket_objects OBJECT ${library_sources})
set_target_properties(thicket_objects PROPERTIES POSITION_INDEPENDENT_CODE ON
                                                 C_VISIBILITY_PRESET hidden)
target_include_directories(thicket_objects PRIVATE ${PROJECT_SOURCE_DIR} include
                                                   ${XXHASH_INCLUDE_DIRS})
target_link_libraries(thicket_objects PRIVATE PkgConfig::THICKET_DEPENDENCIES)
set_source_files_properties(core/base/version.c PROPERTIES
                            COMPILE_DEFINITIONS THICKET_VERSION="${PROJECT_VERSION}")

add_library(thicket_static STATIC $<TARGET_OBJECTS:thicket_objects>)
add_library(thicket_shared SHARED $<TARGET_OBJECTS:thicket_objects>)
foreach(library thicket_static thicket_shared)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME thicket)
  target_include_directories(${library} PUBLIC ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${library} PRIVATE PkgConfig::THICKET_DEPENDENCIES Threads::Threads m)
endforeach()
set_target_properties(thicket_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
# The collector's signal handlers and fork handlers must never be unloaded.
target_link_options(thicket_shared PRIVATE -Wl,-z,nodelete)

# For the tests and the benchmarks, which see inside the library.
add_library(thicket_internal INTERFACE)
target_include_directories(thicket_internal INTERFACE ${PROJECT_SOURCE_DIR} ${XXHASH_INCLUDE_DIRS})
target_link_libraries(thicket_internal INTERFACE thicket_static PkgConfig::THICKET_DEPENDENCIES
                                                 Threads::Threads m)
