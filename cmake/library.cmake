# libthicket. Users link thicket::thicket or thicket::static, which export only what the header
# declares. The project's own programs link `thicket_static`, an archive that hides nothing.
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

# An archive can hide symbols only within one object, so all are joined first.
set(sealed_object ${PROJECT_BINARY_DIR}/thicket.o)
add_custom_command(OUTPUT ${sealed_object}
                   COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o ${sealed_object}
                           $<TARGET_OBJECTS:thicket_objects>
                   COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${sealed_object}
                   DEPENDS thicket_objects $<TARGET_OBJECTS:thicket_objects>
                   COMMAND_EXPAND_LISTS VERBATIM)

add_library(thicket_static STATIC $<TARGET_OBJECTS:thicket_objects>)
add_library(thicket_sealed STATIC ${sealed_object})
add_library(thicket_shared SHARED $<TARGET_OBJECTS:thicket_objects>)
add_library(thicket::static ALIAS thicket_sealed)
add_library(thicket::thicket ALIAS thicket_shared)
set_target_properties(thicket_static PROPERTIES OUTPUT_NAME thicket_internal)
set_target_properties(thicket_sealed PROPERTIES OUTPUT_NAME thicket EXPORT_NAME static
                                                LINKER_LANGUAGE C)
set_target_properties(thicket_shared PROPERTIES OUTPUT_NAME thicket EXPORT_NAME thicket
                                                VERSION ${PROJECT_VERSION} SOVERSION 0)

# Plain flags, so that the installed package files need find nothing.
set(thicket_link_flags ${THICKET_DEPENDENCIES_LDFLAGS} -pthread -lm)
foreach(library thicket_static thicket_sealed thicket_shared)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${thicket_link_flags})
endforeach()
# The collector's signal handlers and fork handlers must never be unloaded.
target_link_options(thicket_shared PRIVATE -Wl,-z,nodelete)
# Or the linker would export _end, which libgc asks of the program.
target_link_options(thicket_shared PRIVATE -Wl,--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)

# For the tests and the benchmarks, which see inside the library.
add_library(thicket_internal INTERFACE)
target_include_directories(thicket_internal INTERFACE ${PROJECT_SOURCE_DIR} ${XXHASH_INCLUDE_DIRS})
target_link_libraries(thicket_internal INTERFACE thicket_static PkgConfig::THICKET_DEPENDENCIES
                                                 Threads::Threads m)
