#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <memory>

#include "base/names.hpp"
#include "io/games/numpy_file.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr std::int64_t kMaxArchiveMembers = 1000;
constexpr std::string_view kNpyEnding = ".npy";

struct NpzMember {
  std::string name;
  std::uint64_t index = 0;
  std::uint64_t bytes = 0;
};

class NpzArchive {
 public:
  explicit NpzArchive(InputFile& file) : name_(file.name()) {
    if (!file.on_disk()) bytes_ = file.read_rest();
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t* const source =
        file.on_disk() ? zip_source_file_create(name_.c_str(), 0, 0, &error)
                       : zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, &error);
    if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
    const std::string cause = zip_error_strerror(&error);
    zip_error_fini(&error);
    if (zip_) return;
    zip_source_free(source);
    refuse_damage(cause);
  }

  std::vector<NpzMember> arrays() const {
    const std::int64_t count = zip_get_num_entries(zip_.get(), 0);
    if (count > kMaxArchiveMembers) {
      refuse(fmt::format("the archive has {} members; the limit is {}", count, kMaxArchiveMembers));
    }
    std::vector<NpzMember> members;
    for (std::int64_t i = 0; i < count; ++i) {
      zip_stat_t member;
      if (zip_stat_index(zip_.get(), i, 0, &member) != 0) refuse_damage(zip_strerror(zip_.get()));
      std::string_view name = member.name;
      if (name.starts_with("xl/") || name == "content.xml" || name.ends_with(".iwa")) {
        refuse("this is a workbook; save each sheet as CSV");
      }
      if (!name.ends_with(kNpyEnding) || name.starts_with("__MACOSX/")) continue;
      name.remove_suffix(kNpyEnding.size());
      members.push_back({std::string(name), member.index, member.size});
    }
    if (members.empty()) {
      refuse(
          "this archive holds no NumPy arrays; unpack it or, if it is a workbook, save each sheet "
          "as CSV");
    }
    return members;
  }

  ReadBytes open(const NpzMember& member) const {
    zip_file_t* const opened = zip_fopen_index(zip_.get(), member.index, 0);
    if (opened == nullptr) refuse_damage(zip_strerror(zip_.get()));
    return [this, file = std::shared_ptr<zip_file_t>(opened, zip_fclose)](std::span<char> buffer) {
      const std::int64_t count = zip_fread(file.get(), buffer.data(), buffer.size());
      if (count < 0) refuse_damage(zip_file_strerror(file.get()));
      return static_cast<std::size_t>(count);
    };
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", name_, cause));
  }

 private:
  [[noreturn]] void refuse_damage(std::string_view cause) const {
    refuse(fmt::format(
        "the archive cannot be read ({}); if it is a workbook, save each sheet as CSV", cause));
  }

  std::string name_;
  std::string bytes_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
};

std::vector<NpzMember> chosen_arrays(const NpzArchive& archive,
                                     const std::optional<std::string>& only) {
  std::vector<NpzMember> members = archive.arrays();
  if (!only) return members;
  std::vector<std::string_view> names;
  for (const NpzMember& member : members) {
    if (member.name == *only) return {member};
    names.emplace_back(member.name);
  }
  archive.refuse(unknown_name("array", *only, names));
}

}  // namespace

bool is_zip(std::string_view head) {
  return head.starts_with("PK\x03\x04") || head.starts_with("PK\x05\x06");
}

std::vector<NpzArray> read_npz(InputFile& file, const std::optional<std::string>& only,
                               CostBudget& budget, bool objectives_last) {
  const NpzArchive archive(file);
  const std::vector<NpzMember> members = chosen_arrays(archive, only);
  const auto source_of = [&](const NpzMember& member) {
    return fmt::format("{}:{}", file.name(), printable(member.name.substr(0, kMaxLabelBytes)));
  };
  // All the headers first, so that nothing is unpacked from an archive that is too large as a
  // whole.
  CostBudget trial = budget;
  for (const NpzMember& member : members) {
    try {
      read_npy_header(archive.open(member), member.bytes, source_of(member), &trial,
                      objectives_last);
    } catch (const InputError& error) {
      if (members.size() == 1) throw;
      throw InputError(
          fmt::format("{}; to take one array, write {}:NAME", error.what(), file.name()));
    }
  }
  std::vector<NpzArray> arrays;
  for (const NpzMember& member : members) {
    const ReadBytes read = archive.open(member);
    const NpyHeader header =
        read_npy_header(read, member.bytes, source_of(member), &budget, objectives_last);
    arrays.push_back({member.name, header, read_npy_data(read, header, source_of(member))});
  }
  return arrays;
}

}  // namespace vecgame::detail
