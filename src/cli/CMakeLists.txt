vecgame_layer(cli PUBLIC vecgame::report PRIVATE CLI11::CLI11 FastFloat::fast_float)

add_executable(vecgame main.cpp)
vecgame_configure(vecgame)
target_link_libraries(vecgame PRIVATE vecgame::cli)
set_target_properties(vecgame PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
