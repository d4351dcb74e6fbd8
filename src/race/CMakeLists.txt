vecgame_layer(race PUBLIC vecgame::incident PRIVATE hwy::hwy)
