vecgame_layer(game PUBLIC Eigen3::Eigen)
