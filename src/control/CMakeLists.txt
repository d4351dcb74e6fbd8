vecgame_layer(control PUBLIC vecgame::estimation Eigen3::Eigen)
