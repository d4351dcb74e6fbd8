#include "report/replay_list.hpp"

#include <algorithm>
#include <tuple>

namespace vecgame::detail {
namespace {

enum RaceKind : std::size_t { kRaceWithContact, kRaceOffTrack, kRaceWithPass, kQuietRace };

RaceKind race_kind(const Figures& figures) {
  if (figures.contact || figures.collisions > 0) return kRaceWithContact;
  if (figures.off_track) return kRaceOffTrack;
  return figures.passed || figures.passes > 0 ? kRaceWithPass : kQuietRace;
}

}  // namespace

void RaceList::add(std::int64_t number, const Figures& figures) {
  std::size_t& held = held_of_kind_[race_kind(figures)];
  if (held == kMostListed) return;
  ++held;
  races_[number] = {number, figures};
}

void RaceList::compare(std::int64_t number, const Figures& figures) {
  if (const auto race = races_.find(number); race != races_.end()) race->second.compared = figures;
}

std::vector<ListedRace> RaceList::eventful_first() const {
  std::array<std::vector<ListedRace>, 4> kinds;
  for (const auto& entry : races_) {
    const ListedRace& race = entry.second;
    const RaceKind second = race_kind(race.compared.value_or(race.figures));
    kinds[std::min(race_kind(race.figures), second)].push_back(race);
  }
  for (std::vector<ListedRace>& races : kinds) {
    std::ranges::stable_sort(races, std::greater{}, [](const ListedRace& race) {
      const Figures second = race.compared.value_or(race.figures);
      return std::tuple(race_kind(race.figures) != race_kind(second),
                        race.figures.passed + second.passed);
    });
  }

  std::vector<ListedRace> list;
  for (std::size_t turn = 0; turn < kMostListed; ++turn) {
    for (const RaceKind kind : {kRaceWithPass, kRaceWithContact, kRaceOffTrack}) {
      if (turn < kinds[kind].size()) list.push_back(kinds[kind][turn]);
    }
  }
  list.insert(list.end(), kinds[kQuietRace].begin(), kinds[kQuietRace].end());
  list.resize(std::min(list.size(), kMostListed));
  return list;
}

}  // namespace vecgame::detail
