#include "world/fields.hpp"

#include "vecgame/error.hpp"
#include "world/number_text.hpp"

namespace vecgame::detail {

void require_range(const std::string& name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw InputError(name + " must be from " + number_text(least) + " to " + number_text(most) +
                   ", not " + number_text(value));
}

void check_fields(std::span<const Field> fields, const std::string& prefix) {
  for (const Field& field : fields) {
    const double value = std::visit([](auto* member) -> double { return *member; }, field.member);
    require_range(prefix + field.name, value, field.least, field.most);
  }
}

}  // namespace vecgame::detail
