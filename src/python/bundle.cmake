# Has the wheel carry its shared libraries, and the notices of all the code that is in it.
find_program(PATCHELF patchelf REQUIRED)

# These libraries are compiled into the module, so only a header shows where each came from.
set(compiled_in "")
foreach(header eigen3/Eigen/Core nlohmann/json.hpp CLI/App.hpp fast_float/fast_float.h)
  find_file(found ${header} NO_CACHE)
  if(found)
    list(APPEND compiled_in ${found})
  endif()
  unset(found)
endforeach()

# A compiler that is not the system's, such as conda's, needs its own and newer C++ runtime.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.so.6
  OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
set(search_path "$ORIGIN/_libs")
if(IS_ABSOLUTE "${runtime}")
  file(REAL_PATH "${runtime}" runtime)
  cmake_path(GET runtime PARENT_PATH runtime_folder)
  if(NOT runtime_folder MATCHES "^(/usr)?/lib")
    string(APPEND search_path ":${runtime_folder}")
  endif()
endif()

install(CODE "
  set(SEARCH_PATH [[${search_path}]])
  set(MODULE \"\${CMAKE_INSTALL_PREFIX}/vecgame/$<TARGET_FILE_NAME:vecgame_python>\")
  set(NOTICES [[${SKBUILD_METADATA_DIR}/licenses/third-party]])
  set(COMPILED_IN [[${compiled_in}]])
  set(NANOBIND [[${NB_DIR}]])
  set(PATCHELF [[${PATCHELF}]])
  set(CMAKE_OBJDUMP [[${CMAKE_OBJDUMP}]])
  include([[${CMAKE_CURRENT_LIST_DIR}/copy_libraries.cmake]])
" COMPONENT python)
