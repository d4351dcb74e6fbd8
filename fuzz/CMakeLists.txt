# A project of its own, because every layer must be compiled for the sanitizers. See fuzz/run.
cmake_minimum_required(VERSION 3.25)
project(vecgame_fuzz LANGUAGES CXX)

add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS
  -fsanitize=address,undefined -fno-sanitize-recover=all)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(VECGAME_COMMAND ON CACHE BOOL "")
add_subdirectory(.. vecgame EXCLUDE_FROM_ALL)
foreach(layer base world study io review app)
  target_compile_options(vecgame_${layer} PRIVATE -fsanitize=fuzzer-no-link)
endforeach()

add_executable(fuzzer main.cpp targets.cpp)
target_include_directories(fuzzer PRIVATE ../src)
target_link_libraries(fuzzer PRIVATE vecgame::app z)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer,address,undefined)
