# regate_add_module(<target> SOURCE <file> | REGEX <pattern>  [OUTPUT <file>] [OPTIONS <option>...])
#
# Adds <target>, which writes OUTPUT (<target>.v in the current binary folder by default), and
# writes it again when the source, the options or regate change. <target>_FILE is set to its path.
function(regate_add_module target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SOURCE;REGEX;OUTPUT" "OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS OR (DEFINED arg_SOURCE AND DEFINED arg_REGEX)
      OR NOT (DEFINED arg_SOURCE OR DEFINED arg_REGEX))
    message(FATAL_ERROR "Usage: regate_add_module(<target> SOURCE <file> | REGEX <pattern> "
      "[OUTPUT <file>] [OPTIONS <option>...])")
  endif()
  if(DEFINED arg_REGEX)
    # Through a file, since a command line would pass through CMake's lists, make and a shell.
    set(arg_SOURCE "${CMAKE_CURRENT_BINARY_DIR}/${target}.regex")
    file(WRITE "${arg_SOURCE}.new" "${arg_REGEX}\n")
    file(COPY_FILE "${arg_SOURCE}.new" "${arg_SOURCE}" ONLY_IF_DIFFERENT)
    file(REMOVE "${arg_SOURCE}.new")
  endif()
  if(NOT DEFINED arg_OUTPUT)
    set(arg_OUTPUT "${target}.v")
  endif()
  cmake_path(ABSOLUTE_PATH arg_SOURCE BASE_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  cmake_path(ABSOLUTE_PATH arg_OUTPUT BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_custom_command(OUTPUT "${arg_OUTPUT}"
    COMMAND regate::cli compile "${arg_SOURCE}" -o "${arg_OUTPUT}" ${arg_OPTIONS}
    DEPENDS "${arg_SOURCE}" regate::cli
    VERBATIM)
  add_custom_target(${target} ALL DEPENDS "${arg_OUTPUT}")
  set(${target}_FILE "${arg_OUTPUT}" PARENT_SCOPE)
endfunction()
