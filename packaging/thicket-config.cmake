# For find_package(thicket): thicket::thicket, thicket::static, thicket::command, and the function
# thicket_add_grammar.
include("${CMAKE_CURRENT_LIST_DIR}/thicket-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/thicket-grammar.cmake")
