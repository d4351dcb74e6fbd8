#include "python/long_calls.hpp"

#include <chrono>
#include <future>
#include <stdexcept>

namespace vecgame::python {

void StopRequest::throw_if_made() const {
  if (made()) throw std::runtime_error("interrupted");
}

void run_interruptibly(const std::function<void(const StopRequest&)>& work,
                       const std::function<void()>& meanwhile) {
  constexpr std::chrono::milliseconds kPatience(50);
  StopRequest stop;
  std::future<void> done = std::async(std::launch::async, [&] { work(stop); });
  while (without_gil([&] { return done.wait_for(kPatience); }) != std::future_status::ready) {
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

}  // namespace vecgame::python
