#pragma once

#include "python/convert.hpp"
#include "study/batch.hpp"

namespace vecgame::python {

/// The races that a user has asked for, ready to run.
struct Races {
  detail::Batch batch;
  std::vector<std::string> command;  ///< That runs the same races. Empty if none can.
};

/// The walls, or else the edges, each as rows of x and y.
std::vector<Floats> outline_tables(const detail::Scenery& scenery);

/// In the order of `kFigureColumns`.
std::array<double, detail::kFigureColumns.size()> figure_row(const detail::Figures& figures);

/// The inverse of `figure_row`.
detail::Figures figures_at(const Doubles<2>& table, std::size_t row);

}  // namespace vecgame::python
