vecgame_layer(race PUBLIC vecgame::incident)
