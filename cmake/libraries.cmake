# Finds every library, and names all the missing ones at once, with the command that installs them.

set(missing "")

macro(vecgame_find package debian)
  find_package(${package} ${ARGN} QUIET)
  if(NOT ${package}_FOUND)
    list(APPEND missing ${debian})
  endif()
endmacro()

# Eigen 5 turns down a request for 3.4, and serves as well.
vecgame_find(Eigen3 libeigen3-dev NO_MODULE)
if(Eigen3_FOUND AND Eigen3_VERSION VERSION_LESS 3.4)
  list(APPEND missing libeigen3-dev)
endif()
vecgame_find(hwy libhwy-dev 1.0)
find_package(Threads REQUIRED)

if(VECGAME_COMMAND OR VECGAME_FILES)
  find_package(Iconv REQUIRED)
  vecgame_find(fmt libfmt-dev)
  vecgame_find(nlohmann_json nlohmann-json3-dev)
  vecgame_find(tomlplusplus libtomlplusplus-dev)
  vecgame_find(FastFloat libfast-float-dev)
  vecgame_find(ZLIB zlib1g-dev)
  vecgame_find(PNG libpng-dev)
  vecgame_find(pugixml libpugixml-dev)
  vecgame_find(yaml-cpp libyaml-cpp-dev)
  # Debian's CMake package for libzip also demands libzip's programs.
  find_path(ZIP_INCLUDE_DIR zip.h)
  find_library(ZIP_LIBRARY zip)
  if(NOT ZIP_INCLUDE_DIR OR NOT ZIP_LIBRARY)
    list(APPEND missing libzip-dev)
  endif()
endif()

if(VECGAME_COMMAND)
  vecgame_find(CLI11 libcli11-dev)
  vecgame_find(SQLite3 libsqlite3-dev)
  if(TARGET SQLite::SQLite3 AND NOT TARGET SQLite3::SQLite3) # The name before CMake 4.3.
    add_library(SQLite3::SQLite3 ALIAS SQLite::SQLite3)
  endif()
endif()

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR
    " vecgame needs libraries that are missing or too old. On Debian 12 or Ubuntu 24.04, run:\n"
    "   sudo apt-get install ${missing}\n"
    " On any other system, or with no root:\n"
    "   conda env create -f environment.yml && conda activate vecgame")
endif()
