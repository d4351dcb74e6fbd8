#include "app/study_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/study_store.hpp"
#include "io/text_file.hpp"
#include "study/cluster.hpp"
#include "study/dispatcher.hpp"
#include "study/thread_crew.hpp"
#include "vecgame/version.hpp"

namespace vecgame::detail {
namespace {

constexpr std::int64_t kRowsBetweenWatches = 8192;
constexpr double kLongWaitSeconds = 2;

/// Another machine's mathematical library may round the last digits otherwise.
bool agree(const Figures& a, const Figures& b) {
  return std::ranges::all_of(kFigureColumns, [&](const FigureColumn& figure) {
    return std::abs(figure.of(a) - figure.of(b)) <= 1e-9;
  });
}

/// One run of a study, from opening its file to the last row.
class StudySitting {
 public:
  StudySitting(const Study& study, const StudyOptions& options)
      : study_(&study),
        options_(&options),
        summariser_(study),
        store_(options.out, study, [this](double seconds) { wait_for_lock(seconds); }) {
    progress_ = {store_.saved(), store_.saved(), study.races()};
  }

  /// Reads what is done. If this program's races must not be added to those, it says why.
  std::optional<std::string> resume() {
    std::vector<NumberedRace> latest(study_->groups.size());
    read_store([&](std::int64_t race, const Figures& figures) {
      summariser_.add(figures);
      latest[race % latest.size()] = {race, figures};
    });
    if (progress_.resumed == progress_.total) return std::nullopt;
    if (store_.program_version() != kVersion) {
      return fmt::format("vecgame {} began it", printable(store_.program_version()));
    }
    // The version alone would not show a program that was changed and built again.
    latest.resize(std::min<std::size_t>(latest.size(), progress_.resumed));
    for (const NumberedRace& race : latest) {
      watch();
      const RacePlace place = study_->place_of(race.number);
      Simulator simulator = study_->simulator_for(place.group, study_->picks(place.combination));
      if (agree(simulator.race(study_->race_id(place)), race.figures)) continue;
      return fmt::format("the program that began it gave other figures for race {}", race.number);
    }
    return std::nullopt;
  }

  void race_the_rest() {
    if (progress_.done == progress_.total) return;
    const int threads = options_->threads;
    const std::unique_ptr<Crew> crew =
        options_->network ? make_cluster_crew(*options_->network, *study_, threads)
                          : make_thread_crew(*study_, threads > 0 ? threads : available_cores());
    try {
      for (Dispatcher dispatcher(*crew, progress_.done, progress_.total); !dispatcher.finished();) {
        const std::vector<Figures> races = dispatcher.next();
        write([&] { store_.append(races); });
        for (const Figures& figures : races) summariser_.add(figures);
        progress_.done += std::ssize(races);
        watch();
      }
      write([&] { store_.save(); });
      store_.check_whole();
    } catch (...) {
      save_what_can_be();  // Before the crew is waited for: a kill may be on its way.
      throw;
    }
  }

  void give_rows() {
    StudyRows rows(*study_);
    if (options_->on_columns) options_->on_columns(rows.columns());
    if (!options_->on_row) return;
    read_store([&](std::int64_t race, const Figures& figures) {
      options_->on_row(rows.row(race, figures));
    });
  }

  std::int64_t resumed() const { return progress_.resumed; }
  const Summary& summary() const { return summariser_.summary(); }

 private:
  void watch() const {
    if (options_->watch) options_->watch(progress_);
  }

  void wait_for_lock(double seconds) {
    if (ending_) {
      if (seconds > kLongWaitSeconds) throw std::runtime_error("the file is locked");
      return;
    }
    if (seconds > kLongWaitSeconds && !std::exchange(warned_of_wait_, true) && options_->warn) {
      options_->warn(fmt::format("waiting for another program to finish with {}", options_->out));
    }
    watch();
  }

  void read_store(const std::function<void(std::int64_t, const Figures&)>& take) {
    store_.read([&](std::int64_t race, const Figures& figures) {
      if (race % kRowsBetweenWatches == 0) watch();
      take(race, figures);
    });
  }

  template <class Write>
  void write(Write step) {
    try {
      step();
    } catch (const DatabaseError& error) {
      throw std::runtime_error(
          fmt::format("{}. It holds {} of {} races; the same command will finish the study",
                      error.what(), store_.saved(), progress_.total));
    }
  }

  void save_what_can_be() noexcept {
    ending_ = true;
    try {
      store_.save();
    } catch (...) {
      return;  // The failure that ended the run is the one to report.
    }
  }

  const Study* study_;
  const StudyOptions* options_;
  StudyProgress progress_;
  bool ending_ = false;
  bool warned_of_wait_ = false;
  Summariser summariser_;
  StudyStore store_;
};

}  // namespace

StudyResult run_study(Study study, const StudyOptions& options) {
  StudyResult result{std::move(study)};
  for (const std::string& warning : result.study.warnings) {
    if (options.warn) options.warn(warning);
  }
  {
    StudySitting sitting(result.study, options);
    if (const std::optional<std::string> obstacle = sitting.resume()) {
      result.study.warnings.push_back(fmt::format(
          "{}: {}, so this one cannot finish it. It was left as it is, and these are the results "
          "of its {} of {} races; name another file to run them all",
          options.out, *obstacle, sitting.resumed(), result.study.races()));
      if (options.warn) options.warn(result.study.warnings.back());
    } else {
      sitting.race_the_rest();
    }
    sitting.give_rows();
    result.summary = sitting.summary();
    result.resumed = sitting.resumed();
  }
  return result;
}

}  // namespace vecgame::detail
