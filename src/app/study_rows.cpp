#include "app/study_rows.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include "io/output_file.hpp"
#include "io/text_file.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kFirstSettingColumn = 5;

}  // namespace

StudyRows::StudyRows(const Study& study)
    : study_(&study),
      columns_({"race", "attacker", "defender", "combination", "start"}),
      texts_(study.axes.size()) {
  Scenario scenario = study.scenario;
  const Settings settings = settings_of(scenario);
  for (const Axis& axis : study.axes) {
    columns_.push_back(axis.key);
    whole_.push_back(std::holds_alternative<int*>(find_setting(settings, axis.key).field));
  }
  for (const FigureColumn& figure : kFigureColumns) columns_.emplace_back(figure.name);
  if (study.goal) columns_.emplace_back("score");
  cells_.resize(columns_.size());
}

void StudyRows::move_to(std::int64_t combination) {
  combination_ = combination;
  const std::vector<std::int64_t> picks = study_->picks(combination);
  for (std::size_t axis = 0; axis < picks.size(); ++axis) {
    StudyCell& cell = cells_[kFirstSettingColumn + axis];
    const SettingValue value = study_->axes[axis].value(picks[axis]);
    if (const auto* flag = std::get_if<bool>(&value)) {
      cell = std::int64_t{*flag};
    } else if (const auto* number = std::get_if<double>(&value)) {
      cell = whole_[axis] ? StudyCell(static_cast<std::int64_t>(*number)) : StudyCell(*number);
    } else {
      texts_[axis] = printable(plain_text(value));
      cell = std::string_view(texts_[axis]);
    }
  }
}

const std::vector<StudyCell>& StudyRows::row(std::int64_t race, const Figures& figures,
                                             double score) {
  const RacePlace place = study_->place_of(race);
  if (place.combination != combination_ || study_->goal) move_to(place.combination);
  const Group& group = study_->groups[place.group];
  cells_[0] = race;
  cells_[1] = std::string_view(group[kAttacker].name);
  cells_[2] = std::string_view(group[kDefender].name);
  cells_[3] = place.combination;
  cells_[4] = place.start;
  if (study_->goal) cells_.back() = score;
  auto cell = cells_.begin() + std::ssize(study_->axes) + kFirstSettingColumn;
  for (const FigureColumn& figure : kFigureColumns) {
    const double value = figure.of(figures);
    *cell++ = figure.kind == FigureKind::kMean ? StudyCell(value)
                                               : StudyCell(static_cast<std::int64_t>(value));
  }
  return cells_;
}

std::string study_csv_line(const std::vector<std::string>& columns) {
  return study_csv_line(std::vector<StudyCell>(columns.begin(), columns.end()));
}

std::string study_csv_line(const std::vector<StudyCell>& row) {
  std::string line;
  for (const StudyCell& cell : row) {
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
      line += fmt::format_int(*whole).c_str();
    } else if (const auto* number = std::get_if<double>(&cell)) {
      // With a point even when whole, so that a reader gives the column the store's type.
      const std::string text = fmt::format(FMT_COMPILE("{}"), *number);
      line += text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
    } else {
      line += csv_text(std::get<std::string_view>(cell));
    }
    line += ',';
  }
  line.back() = '\n';
  return line;
}

}  // namespace vecgame::detail
