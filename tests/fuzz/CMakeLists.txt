# The targets serve both thicket-fuzz, under libFuzzer, and a plain suite that replays their cases.
file(GLOB target_sources CONFIGURE_DEPENDS targets/*.c)
add_library(fuzz_targets STATIC ${target_sources})
target_link_libraries(fuzz_targets PUBLIC thicket_internal)

add_executable(test-fuzz replay_test.c)
set_target_properties(test-fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(test-fuzz PRIVATE fuzz_targets test_support)
add_test(NAME fuzz COMMAND test-fuzz)

if(THICKET_FUZZ)
  add_executable(thicket-fuzz fuzzer.c)
  target_link_libraries(thicket-fuzz PRIVATE fuzz_targets)
  target_link_options(thicket-fuzz PRIVATE -fsanitize=fuzzer -Wl,--wrap=collector_resize)
endif()
