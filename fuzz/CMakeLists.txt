# A libFuzzer program for each *_fuzzer.cpp. scripts/fuzz sets the compiler and the sanitizers.
file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS fuzzers)
  cmake_path(GET source STEM name)
  add_executable(${name} "${source}")
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}/src")
  target_link_libraries(${name} PRIVATE regate_core)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
