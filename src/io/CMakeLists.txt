vecgame_layer(io
  PUBLIC vecgame::study nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
