vecgame_layer(io
  PUBLIC vecgame::race nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

target_include_directories(vecgame_io SYSTEM PRIVATE ${ZIP_INCLUDE_DIR})
target_link_libraries(vecgame_io PRIVATE FastFloat::fast_float Iconv::Iconv ${ZIP_LIBRARY}
  PNG::PNG pugixml::pugixml $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

vecgame_embed(vecgame_io embedded_tracks tracks/*.csv)
vecgame_embed(vecgame_io embedded_halls tracks/halls/*.yaml)
vecgame_embed(vecgame_io embedded_hall_images tracks/halls/*.png)
vecgame_embed(vecgame_io embedded_scenarios scenarios/*.toml)
vecgame_embed(vecgame_io embedded_starts scenarios/paper-starts.csv)
