#include "report/study_report.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "app/race_request.hpp"
#include "io/text_file.hpp"
#include "report/page_frame.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kWorstRacesPrinted = 3;

/// Success first, as a reader looks for it.
constexpr PerOutcome<std::size_t> kPrintedOutcomes = {3, 0, 2, 1};

using StudyLines = std::vector<std::vector<std::string>>;

std::size_t letters_in(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

/// A table under its title, with each column as wide as its widest cell.
std::string study_table(std::string_view title, const StudyLines& lines) {
  std::vector<std::size_t> widths(lines.front().size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i)
      widths[i] = std::max(widths[i], letters_in(line[i]));
  }
  std::string text = fmt::format("\n{}\n", title);
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      text += "  " + line[i] + std::string(widths[i] - letters_in(line[i]), ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

/// A line that begins with `names` and has a cell for each outcome.
template <class Cell>
std::vector<std::string> outcome_line(std::vector<std::string> names, Cell cell) {
  for (const std::size_t outcome : kPrintedOutcomes) names.push_back(cell(outcome));
  return names;
}

std::vector<std::string> outcome_header(std::vector<std::string> names) {
  return outcome_line(std::move(names), [](std::size_t outcome) {
    std::string name(kOutcomes[outcome]);
    std::replace(name.begin(), name.end(), '_', ' ');
    return name;
  });
}

std::string rates_table(const StudyResult& result) {
  StudyLines lines = {outcome_header({"attacker", "defender"})};
  lines[0].emplace_back("distinct races");
  for (std::size_t index = 0; index < result.study.groups.size(); ++index) {
    const Group& group = result.study.groups[index];
    lines.push_back(outcome_line({group[kAttacker].name, group[kDefender].name}, [&](auto outcome) {
      const Estimate rate = result.summary.groups[index].tally.rate(outcome);
      if (!result.summary.groups[index].supports_intervals())
        return fmt::format("{:5.1f}", 100 * rate.value);
      return fmt::format("{:5.1f} ({:.1f}, {:.1f})", 100 * rate.value, 100 * rate.low,
                         100 * rate.high);
    }));
    const std::int64_t distinct = result.summary.groups[index].distinct;
    lines.back().push_back(
        fmt::format("{}{}", distinct, distinct == kMostDistinct ? " or more" : ""));
  }
  const bool repeats =
      !std::ranges::all_of(result.summary.groups, &GroupSummary::supports_intervals);
  const bool any = std::ranges::any_of(result.summary.groups, &GroupSummary::supports_intervals);
  return study_table(any ? "Races, in %, with 95 % confidence intervals" : "Races, in %", lines) +
         (repeats ? "  A pairing that repeats the same few races has no interval.\n" : "");
}

std::string differences_table(const StudyResult& result) {
  if (result.summary.comparisons.empty()) return "";
  StudyLines lines = {outcome_header({"attacker", "defender"})};
  for (const Comparison& comparison : result.summary.comparisons) {
    std::vector<std::string> names;
    for (const Role role : kRoles) {
      const std::string& name = result.study.groups[comparison.group][role].name;
      const std::string& baseline = result.study.groups[comparison.baseline][role].name;
      names.push_back(name == baseline ? name : fmt::format("{} - {}", name, baseline));
    }
    lines.push_back(outcome_line(names, [&](std::size_t outcome) {
      const Estimate gap = result.summary.difference(comparison, outcome);
      const auto& groups = result.summary.groups;
      if (!groups[comparison.group].supports_intervals() ||
          !groups[comparison.baseline].supports_intervals())
        return fmt::format("{:+6.1f}", 100 * gap.value);
      return fmt::format("{:+6.1f} ({:.1f}, {:.1f}){}", 100 * gap.value, 100 * gap.low,
                         100 * gap.high, gap.low > 0 || gap.high < 0 ? "*" : "");
    }));
  }
  const auto has_interval = [&](const Comparison& each) {
    return result.summary.groups[each.group].supports_intervals() &&
           result.summary.groups[each.baseline].supports_intervals();
  };
  return study_table(
      std::ranges::any_of(result.summary.comparisons, has_interval)
          ? "Differences on the same starts, in points; * if the interval leaves out 0"
          : "Differences on the same starts, in points; these races support no interval",
      lines);
}

std::string duels_table(const StudyResult& result) {
  if (result.summary.duels.empty()) return "";
  const auto record = [](std::int64_t wins, std::int64_t losses) {
    if (wins + losses == 0) return std::string("0:0");
    const Estimate share = rate_estimate(wins, wins + losses);
    return fmt::format("{}:{}  {:.0f} % ({:.0f}, {:.0f})", wins, losses, 100 * share.value,
                       100 * share.low, 100 * share.high);
  };
  StudyLines lines = {{"driver", "against", "it alone passed cleanly", "it gained more ground"}};
  for (const Comparison& duel : result.summary.duels) {
    const Group& group = result.study.groups[duel.group];
    lines.push_back({group[kAttacker].name, group[kDefender].name,
                     record(duel.only_group[kCleanOutcome], duel.only_baseline[kCleanOutcome]),
                     record(duel.group_better, duel.baseline_better)});
  }
  return study_table("Duels, in which each attacks from the same start: wins to losses", lines);
}

std::string importance_table(const StudyResult& result) {
  const Study& study = result.study;
  StudyLines lines = {outcome_header({"attacker", "defender", "setting"})};
  for (std::size_t index = 0; index < study.groups.size(); ++index) {
    const Group& group = study.groups[index];
    for (std::size_t axis = 0; axis < study.axes.size(); ++axis) {
      bool any = false;
      auto line = outcome_line(
          {group[kAttacker].name, group[kDefender].name, study.axes[axis].title()},
          [&](auto outcome) {
            const auto share = importance(result.summary.groups[index].levels[axis], outcome);
            any = any || share;
            return share ? fmt::format("{:5.1f}", 100 * *share) : "    -";
          });
      if (any) lines.push_back(std::move(line));
    }
  }
  if (lines.size() == 1) return "";
  return study_table("How much each setting matters: % of the outcome's variance that it explains",
                     lines);
}

/// The very worst of each group, for the groups in which that is worst.
std::string worst_races_text(const StudyResult& result) {
  std::vector<NumberedRace> worst;
  for (const GroupSummary& group : result.summary.groups) {
    if (!group.worst.empty()) worst.push_back(group.worst.front());
  }
  std::stable_sort(worst.begin(), worst.end(), [](const NumberedRace& a, const NumberedRace& b) {
    return is_worse(a.figures, b.figures);
  });
  worst.resize(std::min(worst.size(), kWorstRacesPrinted));
  std::string text =
      worst.empty() ? "" : "\nSome of the worst races; add --html FILE to watch one\n";
  for (const NumberedRace& race : worst) {
    std::vector<std::string_view> faults;
    if (race.figures.contact) faults.emplace_back("contact");
    if (race.figures.off_track) faults.emplace_back("off the track");
    if (!race.figures.passed) faults.emplace_back("no pass");
    text += fmt::format("  {}\n    {}\n", fmt::join(faults, ", "),
                        printable(replay_command(result.study, race.number)));
  }
  return text;
}

}  // namespace

std::string replay_command(const Study& study, std::int64_t race) {
  const RacePlace place = study.place_of(race);
  if (study.is_outside(place.group)) return fmt::format("result.replay({})", race);
  RaceRequest request{.scenario = study.scenario.name,
                      .attacker = study.groups[place.group][kAttacker].driver,
                      .defender = study.groups[place.group][kDefender].driver,
                      .seed = study.seed};
  if (!study.starts_file.empty()) request.starts = study.starts_file;
  for (const auto& changes :
       {study.changes, study.changes_for(place.group, study.picks(place.combination))}) {
    for (const auto& [key, value] : changes) {
      if (key == "track") {
        request.track = std::get<std::string>(value);
      } else {
        request.assignments.push_back(fmt::format("{}={}", key, to_toml(value)));
      }
    }
  }
  std::vector<std::string> words = request.command();
  words.insert(words.end(), {"--only", fmt::to_string(place.start)});
  return shell_line(words);
}

std::string study_report(const StudyResult& result) {
  const Study& study = result.study;
  const bool whole = result.summary.races == study.races();
  std::string text =
      fmt::format("{}: {}{} races", printable(study.name),
                  whole ? "" : fmt::format("{} of ", result.summary.races), study.races());
  if (whole && study.groups.size() > 1) {
    text += fmt::format(", {} for each pairing", study.races() / std::ssize(study.groups));
  }
  text += fmt::format("; scenario {}, seed {}\n", printable(study.scenario.name), study.seed);
  if (result.resumed > 0) text += fmt::format("{} were done already\n", result.resumed);
  return text + rates_table(result) + differences_table(result) + duels_table(result) +
         importance_table(result) + worst_races_text(result);
}

}  // namespace vecgame::detail
