vecgame_layer(estimation PUBLIC vecgame::world)
