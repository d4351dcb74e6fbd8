vecgame_layer(pilot PUBLIC vecgame::planner PRIVATE Threads::Threads)
