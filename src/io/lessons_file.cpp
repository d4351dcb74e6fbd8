#include <fmt/format.h>

#include "io/json_file.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "vecgame/files.hpp"

namespace vecgame {
namespace {

constexpr int kLessonsVersion = 1;

}  // namespace

void save_lessons(const std::filesystem::path& path, const Lessons& lessons) {
  detail::OutputFile file(path.string());
  file.write(nlohmann::ordered_json{{"version", kLessonsVersion}, {"lessons", lessons}}.dump() +
             '\n');
  file.commit();
}

Lessons load_lessons(const std::filesystem::path& path) {
  const detail::JsonFile file(detail::read_text(path.string()), path.string());
  const nlohmann::json* listed = file.find("/lessons");
  if (!listed || !listed->is_object()) file.refuse("", "it holds no lessons of a pilot's");
  if (const double version = file.number("/version"); version != kLessonsVersion)
    file.refuse(
        "", fmt::format("its version is {}, and this program reads {}", version, kLessonsVersion));
  Lessons lessons;
  for (const auto& entry : listed->items()) {
    file.for_each(
        (nlohmann::json::json_pointer("/lessons") / entry.key()).to_string(),
        [&](const std::string& each) { lessons[entry.key()].push_back(file.number(each)); });
  }
  return lessons;
}

}  // namespace vecgame
