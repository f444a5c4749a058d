# The explorer's code, and its page's frame, style and scripts as arrays of bytes.
set(explorer ${PROJECT_SOURCE_DIR}/tools/explorer)

# Appends to `explorer_assets` the definition of one array, from files of tools/explorer/web.
function(explorer_embed name)
  set(bytes "")
  foreach(file IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${explorer}/web/${file})
    file(READ ${explorer}/web/${file} hex HEX)
    string(REGEX REPLACE "(..)" "0x\\1," hex "${hex}")
    string(APPEND bytes "${hex}\n")
  endforeach()
  set(explorer_assets "${explorer_assets}const unsigned char ${name}[] = {\n${bytes}0};\n" PARENT_SCOPE)
endfunction()

set(explorer_assets "")
explorer_embed(explorer_frame page.html)
explorer_embed(explorer_style page.css)
explorer_embed(explorer_script common.js forest.js steps.js tables.js graph.js main.js)
file(CONFIGURE OUTPUT explorer_assets.c CONTENT "${explorer_assets}")

file(GLOB explorer_sources CONFIGURE_DEPENDS ${explorer}/*.c)
target_sources(thicket PRIVATE ${explorer_sources} ${CMAKE_CURRENT_BINARY_DIR}/explorer_assets.c)
