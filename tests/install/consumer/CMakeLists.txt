# A stranger's project. With THICKET_URL it fetches Thicket, and else it finds an installed one.
cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES C)

if(THICKET_URL)
  include(FetchContent)
  FetchContent_Declare(thicket GIT_REPOSITORY ${THICKET_URL} GIT_TAG ${THICKET_COMMIT})
  FetchContent_MakeAvailable(thicket)
else()
  find_package(thicket 0.1 REQUIRED)
endif()

add_executable(with-shared count.c)
target_link_libraries(with-shared PRIVATE thicket::thicket)
add_executable(with-static count.c)
target_link_libraries(with-static PRIVATE thicket::static)

add_executable(with-grammar count.c)
target_link_libraries(with-grammar PRIVATE thicket::thicket)
target_compile_definitions(with-grammar PRIVATE COMPILED)
thicket_add_grammar(with-grammar sum_grammar sum.cfg OPTIONS --tables lr1)
