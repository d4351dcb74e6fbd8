vecgame_layer(io
  PUBLIC vecgame::race nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

find_package(Iconv REQUIRED)
find_package(FastFloat REQUIRED)
find_package(PNG REQUIRED)
find_package(pugixml REQUIRED)
find_package(yaml-cpp REQUIRED)
# Debian's CMake package for libzip also demands libzip's programs.
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
target_include_directories(vecgame_io SYSTEM PRIVATE ${ZIP_INCLUDE_DIR})
target_link_libraries(vecgame_io PRIVATE FastFloat::fast_float Iconv::Iconv ${ZIP_LIBRARY}
  PNG::PNG pugixml::pugixml $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

vecgame_embed(vecgame_io embedded_tracks tracks/*.csv)
vecgame_embed(vecgame_io embedded_scenarios scenarios/*.toml)
vecgame_embed(vecgame_io embedded_starts scenarios/paper-starts.csv)
