# `thicket_query_cli` is the part of `thicket query` that other programs reuse.
file(GLOB query_sources CONFIGURE_DEPENDS query/*.c)
add_library(thicket_query_cli STATIC ${query_sources})
target_include_directories(thicket_query_cli PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(thicket_query_cli PUBLIC thicket_cli ${CMAKE_DL_LIBS})
target_link_libraries(thicket PRIVATE thicket_query_cli)
