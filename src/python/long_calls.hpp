#pragma once

#include <atomic>
#include <functional>

#include "python/bindings.hpp"

namespace vecgame::python {

/// For work that ends soon by itself. It must touch no Python object.
template <class Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release released;
  return work();
}

/// Tells work that it is no longer wanted.
class StopRequest {
 public:
  void make() { made_ = true; }
  bool made() const { return made_; }
  void throw_if_made() const;

 private:
  std::atomic<bool> made_ = false;
};

/// Runs `work` on another thread, while this one waits without the GIL and lets Python's signal
/// handlers run. If one raises, as that for Ctrl-C does, the work is asked to stop, and the
/// exception is passed on once it has. The same goes for `meanwhile`, which is called with the GIL
/// several times a second.
void run_interruptibly(const std::function<void(const StopRequest&)>& work,
                       const std::function<void()>& meanwhile = {});

/// The same for work that cannot be stopped. After Ctrl-C it is left to finish unobserved, so it
/// must own all that it uses, and touch no Python object. It is destroyed with the GIL held: at
/// once, or if it was left, by a later call.
void run_abandonably(std::function<void()> work);

}  // namespace vecgame::python
