# `thicket_cli` is what the programs share. Each commands/NAME.c defines NAME_command, and a
# commands/NAME.cmake beside it may add to the target `thicket`.
add_library(thicket_cli STATIC arguments.c common_options.c files.c help.c output.c run.c)
target_include_directories(thicket_cli PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(thicket_cli PUBLIC thicket_static)

file(GLOB command_sources CONFIGURE_DEPENDS commands/*.c)
add_executable(thicket main.c ${command_sources})
target_include_directories(thicket PRIVATE ${CMAKE_CURRENT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(thicket PRIVATE thicket_cli)
target_link_options(thicket PRIVATE -Wl,--as-needed)

set(command_rows "")
foreach(source IN LISTS command_sources)
  get_filename_component(name ${source} NAME_WE)
  string(APPEND command_rows "COMMAND(${name})\n")
endforeach()
file(CONFIGURE OUTPUT commands.def CONTENT "${command_rows}")

file(GLOB command_extras CONFIGURE_DEPENDS commands/*.cmake)
foreach(extra IN LISTS command_extras)
  include(${extra})
endforeach()
