vecgame_layer(review PUBLIC vecgame::io)
