# A project of its own, which uses an installed vecgame. docs/cpp.md says how to build it.
cmake_minimum_required(VERSION 3.22)
project(vecgame_examples LANGUAGES CXX)

find_package(vecgame 0.1 REQUIRED OPTIONAL_COMPONENTS files)

add_executable(paper_example 01_paper_example.cpp)
target_link_libraries(paper_example PRIVATE vecgame::game)

add_executable(control_loop 02_control_loop.cpp)
target_link_libraries(control_loop PRIVATE vecgame::planner)

if(TARGET vecgame::files)
  add_executable(map_to_lap 03_map_to_lap.cpp)
  target_link_libraries(map_to_lap PRIVATE vecgame::files)
endif()
