vecgame_layer(pilot PUBLIC vecgame::planner vecgame::control PRIVATE Threads::Threads)
