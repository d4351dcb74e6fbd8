vecgame_layer(base PUBLIC fmt::fmt)
