vecgame_layer(race PUBLIC vecgame::base vecgame::planner PRIVATE hwy::hwy)
