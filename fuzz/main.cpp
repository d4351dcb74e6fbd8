// One libFuzzer program for all the targets, since each link takes long. fuzz/run starts it.

#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "targets.hpp"

namespace {

const vecgame::fuzz::Target& chosen_target() {
  const char* const name = std::getenv("VECGAME_FUZZ_TARGET");
  for (const vecgame::fuzz::Target& target : vecgame::fuzz::targets()) {
    if (name != nullptr && target.name == name) return target;
  }
  throw std::invalid_argument("VECGAME_FUZZ_TARGET must name a folder of fuzz/cases");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const vecgame::fuzz::Target& target = chosen_target();
  target.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
