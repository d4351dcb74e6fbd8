#pragma once

#include "game/workspace.hpp"
#include "vecgame/game/field.hpp"

namespace vecgame::detail {

// For games of two opponents or more, whose shapes agree. docs/method.md derives the closed form.

/// Given `reasons`, it also fills in the candidates and the matrices.
void decide_field(const FieldGame& game, const SolverSettings& settings, Workspace& work,
                  FieldChoice& choice, FieldResult* reasons = nullptr);

void explain_field(const FieldGame& game, const SolverSettings& settings, FieldResult& result);

/// Checks the promises against the matrices, by code apart from the solver.
Certificate certify_field(const FieldGame& game, const FieldResult& result);

}  // namespace vecgame::detail
