vecgame_layer(world)
