// The most races a second that a study can take in, and so how many cores it can keep busy.

#include <fmt/format.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>

#include "app/study_file.hpp"
#include "app/study_store.hpp"
#include "study/dispatcher.hpp"
#include "study/summary.hpp"

namespace vecgame::detail {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::int64_t kWrittenRaces = 1'500'000;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Answers at once with real races' figures, as a cluster of any size would.
class InstantCrew final : public Crew {
 public:
  InstantCrew(std::vector<Figures> races, double seconds_a_race)
      : races_(std::move(races)), seconds_a_race_(seconds_a_race) {}

  int capacity() const override { return 1; }
  void hand_out(WorkUnit unit) override { held_ = unit; }

  std::optional<DoneUnit> collect(std::chrono::milliseconds /*patience*/) override {
    if (held_.races == 0) return std::nullopt;
    DoneUnit done{std::exchange(held_, {})};
    done.seconds = seconds_a_race_ * static_cast<double>(done.unit.races);
    for (std::int64_t race = 0; race < done.unit.races; ++race) {
      done.figures.push_back(races_[(done.unit.first + race) % races_.size()]);
    }
    return done;
  }

 private:
  std::vector<Figures> races_;
  double seconds_a_race_;
  WorkUnit held_;
};

void measure_writer(const std::string& name, std::int64_t starts, std::size_t timed_races) {
  const Study study = read_study({.study = name, .races = starts});
  Simulator simulator = study.simulator_for(0, study.picks(0));
  std::vector<Figures> races;
  Clock::time_point start = Clock::now();
  while (races.size() < timed_races) races.push_back(simulator.race({0, std::ssize(races)}));
  const double seconds_a_race = seconds_since(start) / static_cast<double>(timed_races);

  const char* const build = std::getenv("VECGAME_BUILD");
  const auto path = std::filesystem::path(build ? build : "build") / "bench-writer.sqlite";
  std::filesystem::remove(path);
  InstantCrew crew(std::move(races), seconds_a_race);
  StudyStore store(path, study, [](double) {});
  Summariser summariser(study);
  start = Clock::now();
  for (Dispatcher dispatcher(crew, 0, study.races()); !dispatcher.finished();) {
    const std::vector<Figures> done = dispatcher.next();
    store.append(done);
    for (const Figures& figures : done) summariser.add(figures);
  }
  store.save();
  const double rate = static_cast<double>(study.races()) / seconds_since(start);
  fmt::print("{:<10}{:>16.0f}{:>14}{:>14.1f}{:>12.0f}\n", name, rate,
             std::filesystem::file_size(path) / study.races(), 1e6 * seconds_a_race,
             rate * seconds_a_race);
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace vecgame::detail

int main() {
  using namespace vecgame::detail;
  fmt::print("{:<10}{:>16}{:>14}{:>14}{:>12}\n", "study", "races written/s", "bytes a race",
             "µs to race", "cores fed");
  measure_writer("paper", kWrittenRaces / 5, 5000);
  measure_writer("weights", kWrittenRaces / 1500, 2000);
  measure_writer("circuits", kWrittenRaces / 200, 3);
}
