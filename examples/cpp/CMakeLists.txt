# A project of its own, which uses an installed vecgame. docs/cpp.md says how to build it.
cmake_minimum_required(VERSION 3.25)
project(vecgame_examples LANGUAGES CXX)

find_package(vecgame 0.1 REQUIRED)

add_executable(paper_example paper_example.cpp)
target_link_libraries(paper_example PRIVATE vecgame::game)

add_executable(control_loop control_loop.cpp)
target_link_libraries(control_loop PRIVATE vecgame::planner)
