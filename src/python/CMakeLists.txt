if(NOT VECGAME_COMMAND)
  message(FATAL_ERROR "VECGAME_PYTHON needs VECGAME_COMMAND: the module carries the command")
endif()

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG REQUIRED)

vecgame_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
nanobind_add_module(vecgame_python NB_STATIC NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
vecgame_configure(vecgame_python)
target_link_libraries(vecgame_python PRIVATE vecgame::cli)
set(package ${PROJECT_BINARY_DIR}/python/vecgame)
set_target_properties(vecgame_python PROPERTIES
  # The libraries that are bundled must be those that were linked, wherever they lie.
  INSTALL_RPATH_USE_LINK_PATH ON
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

nanobind_add_stub(vecgame_stubs MODULE _core OUTPUT ${package}/_core.pyi PYTHON_PATH ${package}
  DEPENDS vecgame_python)

if(SKBUILD)
  install(FILES ${package}/_core.pyi DESTINATION vecgame COMPONENT python)
  install(TARGETS vecgame_python LIBRARY DESTINATION vecgame COMPONENT python)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    include(bundle.cmake)
  endif()
else()
  # With these links, PYTHONPATH=<build folder>/python imports the package without installing it.
  file(MAKE_DIRECTORY ${package})
  file(GLOB modules CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/vecgame/*.py)
  foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
