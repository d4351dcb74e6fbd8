#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "vecgame/error.hpp"

namespace vecgame::test {

/// The message with which `read` refuses its input, or "accepted".
template <class Read>
std::string refusal_of(Read read) {
  try {
    read();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

/// A file that must be refused, and a part of the message.
struct BadFile {
  std::string text;
  std::string cause;
};

}  // namespace vecgame::test
