# Compiler settings for every target of the project.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
string(REPLACE "-O3" "-O2" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")
# Inside a project that names no build type, Thicket is still worth optimising.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_C_FLAGS MATCHES "-O")
  add_compile_options(-O2)
endif()

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # No local variable is read after a longjmp: a failed call has cleaned up before it jumps.
  add_compile_options(-Wno-clobbered)
endif()
if(THICKET_WERROR)
  add_compile_options(-Werror)
endif()
if(THICKET_PORTABLE)
  add_compile_definitions(THICKET_PORTABLE)
endif()
if(THICKET_SANITIZE)
  add_compile_options(-fsanitize=${THICKET_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${THICKET_SANITIZE})
  # Sanitizers see only what malloc gives out.
  add_compile_definitions(THICKET_PLAIN_MALLOC)
endif()
if(THICKET_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
