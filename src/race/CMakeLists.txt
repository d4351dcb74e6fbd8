vecgame_layer(race PUBLIC vecgame::base vecgame::pilot PRIVATE hwy::hwy)
