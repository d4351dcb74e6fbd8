#include "app/study_run.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <thread>

#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

struct CancelledStudy {};

class StudyRun : public testing::Test {
 protected:
  void SetUp() override { std::filesystem::create_directories(folder_); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  StudyResult run(const std::string& file, StudyOptions options, std::vector<std::string>* rows) {
    options.out = folder_ / file;
    if (rows) options.on_row = [rows](const auto& row) { rows->push_back(study_csv_line(row)); };
    return run_study(read_study({.study = "paper", .races = 60}), options);
  }

  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("vecgame-study-" + std::to_string(getpid()));
};

TEST_F(StudyRun, CancellingSavesAllThatWasDone) {
  std::vector<std::string> unbroken, resumed;
  run("unbroken", {.threads = 1}, &unbroken);

  std::int64_t done = 0;
  const auto cancel = [&, caller = std::this_thread::get_id()](const StudyProgress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    done = progress.done;
    if (done >= 13) throw CancelledStudy{};
  };
  EXPECT_THROW(run("broken", {.threads = 3, .watch = cancel}, nullptr), CancelledStudy);
  EXPECT_LT(done, 300);
  EXPECT_EQ(run("broken", {.threads = 2}, &resumed).resumed, done);
  EXPECT_EQ(resumed.size(), 300U);
  EXPECT_EQ(resumed, unbroken);
}

TEST_F(StudyRun, RefusesASecondWriterInTheSameProcess) {
  int refused = 0;
  const auto intrude = [&](const StudyProgress& progress) {
    if (progress.done == 0 || refused++ > 0) return;
    EXPECT_THROW(run("shared", {}, nullptr), InputError);
  };
  EXPECT_EQ(run("shared", {.watch = intrude}, nullptr).summary.races, 300);
  EXPECT_GT(refused, 0);
}

}  // namespace
}  // namespace vecgame::detail
