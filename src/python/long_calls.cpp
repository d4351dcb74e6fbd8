#include "python/long_calls.hpp"

#include <chrono>
#include <future>
#include <list>
#include <stdexcept>

namespace vecgame::python {
namespace {

constexpr std::chrono::milliseconds kPatience(50);

bool ends_soon(const std::future<void>& done) {
  return without_gil([&] { return done.wait_for(kPatience); }) == std::future_status::ready;
}

struct Job {
  std::function<void()> work;
  std::future<void> done;
};

/// Guarded by the GIL. It is never destroyed, because that would hold up the process's exit.
std::list<Job>& abandoned_jobs() {
  static auto* const jobs = new std::list<Job>;
  return *jobs;
}

}  // namespace

void StopRequest::throw_if_made() const {
  if (made()) throw std::runtime_error("interrupted");
}

void run_interruptibly(const std::function<void(const StopRequest&)>& work,
                       const std::function<void()>& meanwhile) {
  StopRequest stop;
  std::future<void> done = std::async(std::launch::async, [&] { work(stop); });
  while (!ends_soon(done)) {
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (meanwhile) meanwhile();
    } catch (const nb::python_error&) {
      stop.make();
      without_gil([&] { done.wait(); });
      throw;
    }
  }
  done.get();
}

void run_abandonably(std::function<void()> work) {
  abandoned_jobs().remove_if([](const Job& job) {
    return job.done.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  });
  std::list<Job> own;  // A list's item can change owners and stay where its thread expects it.
  Job& job = own.emplace_back(Job{std::move(work)});
  job.done = std::async(std::launch::async, std::cref(job.work));
  while (!ends_soon(job.done)) {
    if (PyErr_CheckSignals() == 0) continue;
    abandoned_jobs().splice(abandoned_jobs().end(), own);
    throw nb::python_error();
  }
  job.done.get();
}

}  // namespace vecgame::python
