# Gives regate::regate (the library), regate::cli (the program) and regate_add_module().
include("${CMAKE_CURRENT_LIST_DIR}/regate-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/regate-add-module.cmake")
