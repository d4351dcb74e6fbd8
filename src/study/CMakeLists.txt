vecgame_layer(study PUBLIC vecgame::race Threads::Threads PRIVATE FastFloat::fast_float)

include(CMakeDependentOption)
cmake_dependent_option(VECGAME_MPI "Run studies across machines, if MPI is found" ON
  "NOT VECGAME_PYTHON" OFF)
if(VECGAME_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI 3 COMPONENTS CXX)
  if(MPI_CXX_FOUND)
    target_compile_definitions(vecgame_study PRIVATE VECGAME_HAS_MPI)
    target_link_libraries(vecgame_study PRIVATE MPI::MPI_CXX)
  endif()
endif()
