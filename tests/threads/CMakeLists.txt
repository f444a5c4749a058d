add_executable(test-threads solver.c threads.c)
set_target_properties(test-threads PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(test-threads PRIVATE thicket_static Threads::Threads)
add_test(NAME threads COMMAND test-threads)
if(THICKET_SANITIZE MATCHES thread)
  # ThreadSanitizer holds back the signals with which a collection stops other threads.
  set_tests_properties(threads PROPERTIES ENVIRONMENT GC_DONT_GC=1)
endif()
