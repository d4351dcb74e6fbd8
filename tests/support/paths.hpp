#pragma once

#include <filesystem>

namespace vecgame::test {

/// The root of the checkout.
std::filesystem::path source_dir();

/// Other people's tracks and games, beside the checkout. Tests skip when it does not exist.
inline std::filesystem::path shared_dir() { return source_dir().parent_path() / "shared"; }

}  // namespace vecgame::test
