#include "race/figures.hpp"

#include <stdexcept>
#include <string>

namespace vecgame::detail {

void Totals::add(const Figures& figures) {
  ++races_;
  for (std::size_t column = 0; column < sums_.size(); ++column) {
    sums_[column] += kFigureColumns[column].of(figures);
  }
}

double Totals::operator[](std::size_t column) const {
  const bool averaged = kFigureColumns[column].kind == FigureKind::kMean && races_ > 0;
  return averaged ? sums_[column] / static_cast<double>(races_) : sums_[column];
}

double Totals::of(std::string_view name) const {
  for (std::size_t column = 0; column < sums_.size(); ++column) {
    if (kFigureColumns[column].name == name) return (*this)[column];
  }
  throw std::out_of_range("no figure is named " + std::string(name));
}

}  // namespace vecgame::detail
