#pragma once

#include <nanobind/nanobind.h>

// The private module vecgame._core. It moves numbers and text across the border; the types that
// users see, and their documentation, are in python/vecgame.
namespace vecgame::python {

namespace nb = nanobind;

void bind_solve(nb::module_& module);
void bind_solve_batch(nb::module_& module);
void bind_analysis(nb::module_& module);
void bind_field(nb::module_& module);
void bind_track(nb::module_& module);
void bind_parts(nb::module_& module);
void bind_planner(nb::module_& module);
void bind_pilot(nb::module_& module);
void bind_drives(nb::module_& module);
void bind_races(nb::module_& module);
void bind_stepped_race(nb::module_& module);
void bind_study(nb::module_& module);

}  // namespace vecgame::python
