cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES CXX)

find_package(vecgame 0.1 REQUIRED)
add_executable(released main.cpp)
target_compile_options(released PRIVATE -Werror=switch)
target_link_libraries(released PRIVATE vecgame::planner)

add_executable(second second.cpp)
target_link_libraries(second PRIVATE vecgame::vecgame)
