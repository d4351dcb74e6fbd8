vecgame_layer(planner PUBLIC vecgame::game vecgame::safety PRIVATE hwy::hwy)

# With a sanitizer's checks, this one unrolled function takes over ten minutes to compile.
# tests/optimiser runs a copy that has them.
set_source_files_properties(optimiser/ilqr_simd.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)
