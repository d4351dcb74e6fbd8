#pragma once

#include <stdexcept>

namespace vecgame {

/// Input that cannot be used. The message names the place and the cause.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace vecgame
