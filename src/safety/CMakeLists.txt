vecgame_layer(safety PUBLIC vecgame::control)
