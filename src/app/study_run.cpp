#include "app/study_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "app/study_store.hpp"
#include "io/text_file.hpp"
#include "study/cluster.hpp"
#include "study/dispatcher.hpp"
#include "study/guide.hpp"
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
  StudySitting(StudyResult& result, const StudyOptions& options)
      : result_(&result),
        study_(&result.study),
        options_(&options),
        summariser_(*study_),
        guide_(*study_),
        store_(options.out, *study_, [this](double seconds) { wait_for_lock(seconds); }) {
    progress_ = {store_.saved(), store_.saved(), study_->races()};
  }

  /// Reads what is done. If this program's races must not be added to those, it says why.
  std::optional<std::string> resume() {
    const std::vector<double> scores = study_->goal ? store_.scores() : std::vector<double>();
    std::vector<NumberedRace> latest(study_->groups.size()), outside;
    read_store([&](std::int64_t race, const Figures& figures) {
      if (study_->goal && race == std::ssize(study_->trials)) choose_round();
      take(figures, study_->goal ? scores.at(race) : 0);
      latest[race % latest.size()] = {race, figures};
      if (options_->crew && study_->is_outside(study_->place_of(race).group))
        outside.push_back({race, figures});
    });
    if (std::optional<std::string> doubt = check_callers_code(outside)) return doubt;
    if (progress_.resumed == progress_.total) return std::nullopt;
    if (store_.program_version() != kVersion) {
      return fmt::format("vecgame {} began it", printable(store_.program_version()));
    }
    // The version alone would not show a program that was changed and built again.
    latest.resize(std::min<std::size_t>(latest.size(), progress_.resumed));
    for (const NumberedRace& race : latest) {
      watch();
      const RacePlace place = study_->place_of(race.number);
      if (study_->is_outside(place.group)) continue;
      Simulator simulator = study_->simulator_for(place.group, study_->picks(place.combination));
      if (agree(simulator.race(study_->race_id(place)), race.figures)) continue;
      return fmt::format("the program that began it gave other figures for race {}", race.number);
    }
    return std::nullopt;
  }

  void race_the_rest() {
    if (progress_.done == progress_.total) return;
    const std::unique_ptr<Crew> own_crew = options_->crew ? nullptr : make_crew();
    Crew& crew = own_crew ? *own_crew : *options_->crew;
    try {
      study_->goal ? search(crew) : race_in_order(crew);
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
      options_->on_row(rows.row(race, figures, study_->goal ? result_->scores[race] : 0));
    });
  }

  std::int64_t resumed() const { return progress_.resumed; }
  const Summary& summary() const { return summariser_.summary(); }

 private:
  /// The first of these races that the caller's crew now gives other figures for, with those.
  std::optional<NumberedRace> first_changed(std::span<const NumberedRace> races) {
    Crew& crew = *options_->crew;
    std::optional<NumberedRace> changed;
    for (std::size_t next = 0, out = 0; out > 0 || (!changed && next < races.size()); watch()) {
      for (; !changed && next < races.size() && std::cmp_less(out, crew.capacity());
           ++next, ++out) {
        const std::int64_t race = races[next].number;
        crew.hand_out({race, 1, study_->goal ? std::optional(study_->trials[race]) : std::nullopt});
      }
      const std::optional<DoneUnit> done = crew.collect(std::chrono::milliseconds(50));
      if (!done) continue;
      --out;
      const NumberedRace now = {done->unit.first, done->figures.at(0)};
      const auto stored = std::ranges::lower_bound(races, now.number, {}, &NumberedRace::number);
      if (!agree(now.figures, stored->figures) && (!changed || now.number < changed->number))
        changed = now;
    }
    return changed;
  }

  /// Code that looks changed must give every stored race again. Code that does not may yet read a
  /// file that has, so it gives the last few.
  std::optional<std::string> check_callers_code(std::span<const NumberedRace> races) {
    if (races.empty()) return std::nullopt;
    const auto [code, program] = store_.digests();
    const bool edited = !code.empty() && code != study_->code_digest;
    const auto changed =
        first_changed(edited ? races : races.last(std::min(races.size(), study_->groups.size())));
    // A driver that draws its own random numbers never gives a race again.
    if (!changed || (!edited && first_changed({&*changed, 1}))) return std::nullopt;
    if (edited || program == study_->program_digest) {
      store_.refuse(
          fmt::format("a driver, rule or objective of yours has changed since it was begun, and "
                      "race {} now ends otherwise",
                      changed->number));
    }
    return fmt::format("race {} now ends otherwise, as vecgame or your own code has changed",
                       changed->number);
  }

  std::unique_ptr<Crew> make_crew() const {
    const int threads = options_->threads;
    return options_->network ? make_cluster_crew(*options_->network, *study_, threads)
                             : make_thread_crew(*study_, threads > 0 ? threads : available_cores());
  }

  void race_in_order(Crew& crew) {
    for (Dispatcher dispatcher(crew, progress_.done, progress_.total); !dispatcher.finished();) {
      const std::vector<Figures> races = dispatcher.next();
      write([&] { store_.append(races); });
      for (const Figures& figures : races) take(figures, 0);
      progress_.done += std::ssize(races);
      watch();
    }
  }

  /// A round is chosen only once the last is done, so the races do not depend on the crew.
  void search(Crew& crew) {
    std::map<std::int64_t, DoneUnit> early;
    for (std::int64_t next = progress_.done, out = 0; progress_.done < progress_.total; watch()) {
      if (progress_.done == std::ssize(study_->trials)) choose_round();
      for (; next < std::min(std::ssize(study_->trials), progress_.total) && out < crew.capacity();
           ++next, ++out) {
        crew.hand_out({next, 1, study_->trials[next]});
      }
      if (std::optional<DoneUnit> done = crew.collect(std::chrono::milliseconds(50))) {
        --out;
        if (!done->figures.empty()) early[done->unit.first] = std::move(*done);
      }
      for (; const auto due = early.extract(progress_.done); ++progress_.done) {
        write([&] { store_.append(due.mapped().figures, due.mapped().score); });
        take(due.mapped().figures[0], due.mapped().score);
      }
    }
  }

  void choose_round() {
    std::ranges::copy(guide_.next_round(), std::back_inserter(study_->trials));
  }

  void take(const Figures& figures, double score) {
    if (!study_->goal) return summariser_.add(figures);
    const std::int64_t race = std::ssize(result_->scores);
    guide_.learn(study_->trials[race], score);
    result_->scores.push_back(score);
    if (score < 0) result_->failures.push_back({race, figures});
  }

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

  void read_store(const std::function<void(std::int64_t, const Figures&)>& visit) {
    store_.read([&](std::int64_t race, const Figures& figures) {
      if (race % kRowsBetweenWatches == 0) watch();
      visit(race, figures);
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

  StudyResult* result_;
  Study* study_;
  const StudyOptions* options_;
  StudyProgress progress_;
  bool ending_ = false;
  bool warned_of_wait_ = false;
  Summariser summariser_;
  Guide guide_;
  StudyStore store_;
};

}  // namespace

StudyResult run_study(Study study, const StudyOptions& options) {
  StudyResult result{std::move(study)};
  for (const std::string& warning : result.study.warnings) {
    if (options.warn) options.warn(warning);
  }
  {
    StudySitting sitting(result, options);
    if (const std::optional<std::string> obstacle = sitting.resume()) {
      result.study.warnings.push_back(fmt::format(
          "{}: {}{}. It was left as it is, and these are the results "
          "of its {} of {} races; name another file to run them all",
          options.out, *obstacle,
          sitting.resumed() < result.study.races() ? ", so this one cannot finish it" : "",
          sitting.resumed(), result.study.races()));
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
