#pragma once

// What the bindings of a planner and of a pilot share.

#include "python/long_calls.hpp"
#include "python/recipe.hpp"

namespace vecgame::python {

/// A `Planner` or a `Pilot`, which calls Python's objectives and rule through one function. It
/// holds that only during a call, since the garbage collector could not see a cycle through C++.
template <class Driver>
class Held {
 public:
  /// The vecgame._recipe.Recipe changes `planning`, which is part of the `settings`.
  Held(const Track& track, const Car& car, const auto& settings, PlannerSettings& planning,
       nb::handle recipe) {
    follow_recipe(
        recipe, [this] { return score_; }, planning);
    without_gil([&] { driver_.emplace(track, car, settings); });
  }
  Held(const Held&) = delete;
  Held& operator=(const Held&) = delete;

  /// The GIL keeps other calls out, except while an objective runs. Then this throws.
  Driver& idle() {
    if (!score_) return *driver_;
    throw std::runtime_error(
        "this planner is in the middle of a plan; use one for each car and thread");
  }

  const Planner& planner() {
    if constexpr (std::is_same_v<Driver, Pilot>) {
      return driver_->planner();
    } else {
      return *driver_;
    }
  }

  /// Calls `work` with the driver. Meanwhile, objectives are scored by `score`.
  template <class Work>
  auto with(nb::handle score, Work work) {
    Driver& free = idle();
    score_ = score;
    const std::unique_ptr<nb::handle, void (*)(nb::handle*)> forget(
        &score_, [](nb::handle* held) { *held = {}; });
    return work(free);
  }

 private:
  nb::handle score_;
  std::optional<Driver> driver_;
};

template <class Driver, class... Arguments>
auto when_idle(void (Driver::*method)(Arguments...)) {
  return [method](Held<Driver>& self, Arguments... given) { (self.idle().*method)(given...); };
}

/// The game, both cars' candidates, the method, and the words. Nothing if no game was played.
using Explained = std::tuple<nb::object, Floats, Floats, Method, nb::str, nb::str, nb::str>;
std::optional<Explained> explained(const Planner& planner);

template <class Driver>
nb::class_<Held<Driver>> bind_driver(nb::module_& module, const char* name) {
  using Self = Held<Driver>;
  return nb::class_<Self>(module, name)
      .def("set_zones", when_idle(&Driver::set_zones))
      .def_prop_rw(
          "clearance", [](Self& self) { return self.planner().settings().clearance; },
          when_idle(&Driver::set_clearance))
      .def_prop_rw(
          "defend", [](Self& self) { return self.planner().settings().defend; },
          when_idle(&Driver::set_defend))
      .def_prop_ro("period", [](Self& self) { return self.planner().settings().period; })
      .def("explain",
           [](Self& self) {
             self.idle();
             return explained(self.planner());
           })
      .def("race_line", [](Self& self) { return to_table<RacePoint>(self.planner().race_line()); })
      .def("line_notes", [](Self& self) { return messages_of(self.planner().line_notes()); });
}

}  // namespace vecgame::python
