# `thicket_query_cli` is the part of `thicket query` that other programs reuse.
file(GLOB query_sources CONFIGURE_DEPENDS query/*.c)
add_library(thicket_query_cli STATIC ${query_sources})
target_include_directories(thicket_query_cli PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(thicket_query_cli PUBLIC thicket_cli ${CMAKE_DL_LIBS})
target_link_libraries(thicket PRIVATE thicket_query_cli)

# Connectors lie beside the program or under the library folder, and call the program's thicket_*.
include(GNUInstallDirs)
file(RELATIVE_PATH connector_path ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/thicket)
target_compile_definitions(thicket_query_cli PRIVATE INSTALLED_CONNECTORS="${connector_path}")
target_link_options(thicket_query_cli INTERFACE -rdynamic)
