vecgame_layer(incident PUBLIC vecgame::base vecgame::pilot)
