# thicket_add_grammar(TARGET NAME GRAMMAR [LEXER FILE] [OPTIONS ARGUMENT...])
# Compiles a grammar into a target, whose sources may then include "NAME.h" and call NAME().
# The options go to `thicket compile`. The target must link Thicket itself.
function(thicket_add_grammar target name grammar)
  cmake_parse_arguments(PARSE_ARGV 3 arg "" LEXER OPTIONS)
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "thicket_add_grammar: put OPTIONS before ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT TARGET thicket::command)
    message(FATAL_ERROR "thicket_add_grammar: Thicket was installed without its commands")
  endif()
  if(NOT CMAKE_C_COMPILER_LOADED)
    message(FATAL_ERROR "thicket_add_grammar: it writes C, so add C to the project's languages")
  endif()
  get_filename_component(grammar "${grammar}" ABSOLUTE)
  set(lexer "")
  if(arg_LEXER)
    get_filename_component(lexer "${arg_LEXER}" ABSOLUTE)
    list(APPEND arg_OPTIONS --lexer "${lexer}")
  endif()
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}-grammars")
  set(compile thicket::command compile "${grammar}" --name ${name} ${arg_OPTIONS})
  add_custom_command(OUTPUT "${folder}/${name}.c" "${folder}/${name}.h"
                     COMMAND ${CMAKE_COMMAND} -E make_directory "${folder}"
                     COMMAND ${compile} --emit c -o "${folder}/${name}.c"
                     COMMAND ${compile} --emit h -o "${folder}/${name}.h"
                     DEPENDS thicket::command "${grammar}" ${lexer} VERBATIM)
  target_sources(${target} PRIVATE "${folder}/${name}.c" "${folder}/${name}.h")
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()
