#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <string>

namespace vecgame::detail {

/// Whether the text begins as a JSON object does, or a list of them, after any comments.
bool looks_like_json(std::string_view text);

/// A whole JSON file, whose values are found by pointers such as "/features/0". Faults are
/// InputErrors that name the file and the place.
class JsonFile {
 public:
  JsonFile(std::string_view text, std::string source);

  const nlohmann::json& root() const { return root_; }

  /// Null if there is no such value.
  const nlohmann::json* find(const std::string& pointer) const;

  double number(const std::string& pointer) const;

  /// Calls `take` with the pointer of each entry of a list.
  void for_each(const std::string& pointer,
                const std::function<void(const std::string&)>& take) const;

  [[noreturn]] void refuse(const std::string& pointer, std::string_view cause) const;

 private:
  std::string source_;
  nlohmann::json root_;
};

}  // namespace vecgame::detail
