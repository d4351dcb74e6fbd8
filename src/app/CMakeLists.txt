vecgame_layer(app PUBLIC vecgame::review vecgame::study PRIVATE SQLite3::SQLite3)
vecgame_embed(vecgame_app embedded_studies studies/*.toml)
vecgame_embed(vecgame_app embedded_starts scenarios/paper-starts.csv)
