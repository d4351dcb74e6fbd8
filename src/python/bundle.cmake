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

install(CODE "
  set(MODULE \"\${CMAKE_INSTALL_PREFIX}/vecgame/$<TARGET_FILE_NAME:vecgame_python>\")
  set(NOTICES [[${SKBUILD_METADATA_DIR}/licenses/third-party]])
  set(COMPILED_IN [[${compiled_in}]])
  set(NANOBIND [[${NB_DIR}]])
  set(PATCHELF [[${PATCHELF}]])
  set(CMAKE_OBJDUMP [[${CMAKE_OBJDUMP}]])
  include([[${CMAKE_CURRENT_LIST_DIR}/copy_libraries.cmake]])
" COMPONENT python)
