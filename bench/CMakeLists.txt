find_package(benchmark REQUIRED)

# Each <name>.cpp here is the program bench_<name>.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS programs)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  vecgame_configure(bench_${name})
  set_target_properties(bench_${name} PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(bench_${name} PRIVATE
    vecgame::report vecgame::reference benchmark::benchmark)
  list(APPEND benchmarks bench_${name})
endforeach()
add_custom_target(benchmarks DEPENDS ${benchmarks})
