cmake_minimum_required(VERSION 3.22)
project(vecgame VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Chooses actions in games with several objectives, and races cars with it")

option(VECGAME_COMMAND "Build the vecgame command" ${PROJECT_IS_TOP_LEVEL})
option(VECGAME_FILES "Build vecgame::files, even without the command" OFF)
option(VECGAME_PYTHON "Build the Python module" OFF)
option(VECGAME_TESTS "Build the tests" OFF)
option(VECGAME_BENCHMARKS "Build the benchmarks" OFF)
option(VECGAME_SAME_BITS "Build the program whose output is compared between processors" OFF)
option(VECGAME_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/targets.cmake)
include(cmake/embed.cmake)

include(cmake/libraries.cmake)
foreach(layer game world estimation control safety planner pilot)
  add_subdirectory(src/${layer})
endforeach()

if(VECGAME_COMMAND OR VECGAME_FILES)
  add_subdirectory(src/base)
  add_subdirectory(src/io)
endif()
if(VECGAME_COMMAND)
  # The slowest to compile go first, so that no core is idle at the end.
  foreach(layer report race review cli app study incident)
    add_subdirectory(src/${layer})
  endforeach()
endif()

if(VECGAME_PYTHON)
  add_subdirectory(src/python)
endif()

if(VECGAME_TESTS OR VECGAME_BENCHMARKS)
  add_subdirectory(tests/reference)
endif()

if(VECGAME_TESTS OR VECGAME_SAME_BITS)
  add_subdirectory(tests/platform)
endif()
if(VECGAME_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(VECGAME_BENCHMARKS)
  add_subdirectory(bench)
endif()

include(cmake/install.cmake)
