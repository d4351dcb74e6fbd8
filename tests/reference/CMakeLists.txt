# Plain versions of the tuned kernels, which tests and benchmarks hold those to.
vecgame_layer(reference PUBLIC vecgame::race)
target_include_directories(vecgame_reference PUBLIC ..)
