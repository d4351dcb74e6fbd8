#include "python/convert.hpp"

namespace vecgame::python {

nb::object exported(const char* name) { return nb::module_::import_("vecgame").attr(name); }

RecordClass::RecordClass(const char* name, const char* members) : type(exported(name)) {
  for (const nb::handle member : nb::str(members).attr("split")(", ")) {
    fields.emplace_back();
    for (const nb::handle field : type.attr("__match_args__")) {
      if (field.equal(member)) fields.back() = nb::borrow(field);
    }
  }
}

nb::object to_python(ScanVerdict verdict) {
  constexpr std::array kVerdicts = {"fits", "unchecked", "blind", "mismatch", "mirrored"};
  return nb::str(kVerdicts[static_cast<int>(verdict)]);
}

nb::object to_python(const Plan& plan) {
  const Choice& choice = plan.choice;
  const auto if_played = [&](Index index) {
    return choice.row >= 0 ? std::optional(index) : std::nullopt;
  };
  return exported("Plan")(
      plan.breach != Breach::kNone ? name_of(plan.breach) : name_of(plan.status), plan.control,
      exported("Waypoints")(to_table(plan.trajectory)), if_played(choice.row),
      if_played(choice.column), choice.adjusted, choice.limits_met, plan.guarded);
}

nb::object to_python(const PosedGame& game) {
  return exported("Game")(
      objective_tuples(game.ego), objective_tuples(game.opponent),
      nb::make_tuple(to_strs(game.objective_names), to_strs(game.row_names),
                     to_strs(game.opponent_objective_names), to_strs(game.column_names)),
      outlook_fields(game));
}

}  // namespace vecgame::python
