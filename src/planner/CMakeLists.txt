vecgame_layer(planner PUBLIC vecgame::game vecgame::world PRIVATE hwy::hwy)
