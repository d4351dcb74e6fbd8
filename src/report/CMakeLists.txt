vecgame_layer(report PUBLIC vecgame::io)
