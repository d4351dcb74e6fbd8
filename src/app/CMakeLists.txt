
vecgame_layer(app PUBLIC vecgame::io vecgame::study PRIVATE SQLite3::SQLite3)
vecgame_embed(vecgame_app embedded_studies studies/*.toml)
