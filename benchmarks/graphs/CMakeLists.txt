# The matrix solver that graph queries are compared with. It is built only on request.
find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(GRAPHBLAS_LIBRARY graphblas)
if(GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
  add_executable(matrix-baseline EXCLUDE_FROM_ALL main.c matrices.c normal_form.c)
  target_include_directories(matrix-baseline SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
  target_link_libraries(matrix-baseline PRIVATE thicket_internal ${GRAPHBLAS_LIBRARY})
endif()
