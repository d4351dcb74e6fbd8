# vecgame::vecgame is the whole C++ library: the pilot, and all that it is made of.
add_library(vecgame_library INTERFACE)
add_library(vecgame::vecgame ALIAS vecgame_library)
set_target_properties(vecgame_library PROPERTIES EXPORT_NAME vecgame)
target_link_libraries(vecgame_library INTERFACE vecgame::pilot)

# A wheel has rules of its own, and a project that embeds this one decides what it installs.
include(CMakeDependentOption)
cmake_dependent_option(VECGAME_INSTALL "Install the C++ library and the command"
  ${PROJECT_IS_TOP_LEVEL} "NOT VECGAME_PYTHON" OFF)
if(NOT VECGAME_INSTALL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS vecgame_game vecgame_world vecgame_estimation vecgame_control vecgame_safety
  vecgame_planner vecgame_pilot vecgame_library
  EXPORT vecgame INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/vecgame TYPE INCLUDE)
if(VECGAME_COMMAND)
  install(TARGETS vecgame)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/vecgame)
write_basic_package_version_file(vecgame-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT vecgame NAMESPACE vecgame:: FILE vecgame-targets.cmake DESTINATION ${package_folder})
# Apart from the rest, so that only those who read files need the readers' libraries.
if(TARGET vecgame_io)
  install(TARGETS vecgame_base vecgame_io
    EXPORT vecgame_files INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT vecgame_files NAMESPACE vecgame:: FILE vecgame-files.cmake
    DESTINATION ${package_folder})
endif()
install(FILES cmake/vecgame-config.cmake ${PROJECT_BINARY_DIR}/vecgame-config-version.cmake
  DESTINATION ${package_folder})
