vecgame_layer(review PUBLIC vecgame::io vecgame::incident)
