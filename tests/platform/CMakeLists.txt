add_executable(same_bits same_bits.cpp)
vecgame_configure(same_bits)
target_include_directories(same_bits PRIVATE ..)
target_link_libraries(same_bits PRIVATE vecgame::pilot)
