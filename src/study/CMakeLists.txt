vecgame_layer(study PUBLIC vecgame::race PRIVATE TBB::tbb)
