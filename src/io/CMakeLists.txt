# Header-only libraries leave nothing for the users of vecgame::files to find.
vecgame_layer(io PUBLIC vecgame::pilot vecgame::base tomlplusplus::tomlplusplus
  $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

target_include_directories(vecgame_io SYSTEM PRIVATE ${ZIP_INCLUDE_DIR})
target_link_libraries(vecgame_io PRIVATE $<BUILD_INTERFACE:FastFloat::fast_float> Iconv::Iconv
  ${ZIP_LIBRARY} PNG::PNG ZLIB::ZLIB pugixml::pugixml
  $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
add_library(vecgame::files ALIAS vecgame_io)
set_target_properties(vecgame_io PROPERTIES EXPORT_NAME files)

vecgame_embed(vecgame_io embedded_tracks tracks/*.csv)
vecgame_embed(vecgame_io embedded_halls tracks/halls/*.yaml)
vecgame_embed(vecgame_io embedded_hall_images tracks/halls/*.png)
vecgame_embed(vecgame_io embedded_scenarios scenarios/*.toml)
