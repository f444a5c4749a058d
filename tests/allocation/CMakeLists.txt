thicket_test_suite(allocation ${CMAKE_CURRENT_SOURCE_DIR})
foreach(name malloc calloc realloc strdup free mmap mremap munmap
             GC_malloc GC_malloc_atomic GC_malloc_uncollectable GC_realloc GC_free)
  target_link_options(test-allocation PRIVATE -Wl,--wrap=${name})
endforeach()
