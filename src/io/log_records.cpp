#include "io/log_records.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <cstring>

#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr std::uint64_t kMaxRecordBytes = 256 * kMebibyte;
constexpr std::uint32_t kMostKinds = 256;
constexpr std::size_t kWindowBytes = 1 << 16;

}  // namespace

bool is_run_log(std::string_view head) { return head.starts_with(kLogMagic.substr(0, 8)); }

LogRecords::LogRecords(InputFile file) : file_(std::move(file)) {
  if (!is_run_log(file_.head())) throw InputError(name() + ": this is no log of a pilot's");
  std::uint32_t version = 0;
  const std::string_view opening = peek(kLogMagic.size() + sizeof version);
  if (opening.size() < kLogMagic.size() + sizeof version) refuse("it ends before the run began");
  if (!opening.starts_with(kLogMagic)) refuse("it was copied as text, which damaged it");
  std::memcpy(&version, &opening[kLogMagic.size()], sizeof version);
  if (version != kLogVersion)
    refuse(fmt::format("its version is {}, and this program reads {}", version, kLogVersion));
  pass(opening.size());
}

void LogRecords::refuse(std::string_view cause) const {
  throw InputError(fmt::format("{}: byte {}: {}", name(), record_at_, cause));
}

std::string_view LogRecords::peek(std::size_t count) {
  while (window_.size() - window_at_ < count) {
    window_.erase(0, std::exchange(window_at_, 0));
    const std::size_t held = window_.size();
    window_.resize(held + kWindowBytes);
    window_.resize(held + file_.read(std::span(window_).subspan(held)));
    if (window_.size() == held) break;
  }
  return std::string_view(window_).substr(window_at_, count);
}

std::size_t LogRecords::read_record() {
  LogHeading heading{};
  if (peek(sizeof heading).copy(reinterpret_cast<char*>(&heading), sizeof heading) < sizeof heading)
    return 0;
  const std::uint64_t size = heading.record_size();
  if (static_cast<std::uint32_t>(heading.kind) - 1 >= kMostKinds || size > kMaxRecordBytes ||
      at_ + size > file_.size().value_or(at_ + size))
    return 0;
  const std::string_view record = peek(size);
  std::uint32_t stated = 0;
  if (record.size() < size) return 0;
  std::memcpy(&stated, &record[size - sizeof stated], sizeof stated);
  if (crc32_z(0, reinterpret_cast<const Bytef*>(record.data()), size - sizeof stated) != stated) {
    // A file of nothing but likely headings would otherwise take hours.
    if ((checked_in_vain_ += size) > 2 * kMaxRecordBytes + 16 * at_)
      refuse("what follows is too damaged to search for records");
    return 0;
  }
  kind_ = heading.kind;
  numbers_.resize(heading.numbers);
  if (!numbers_.empty()) std::memcpy(numbers_.data(), &record[sizeof heading], 8 * numbers_.size());
  bytes_ = record.substr(sizeof heading + 8 * numbers_.size(), heading.bytes);
  return size;
}

bool LogRecords::next() {
  for (const std::uint64_t from = at_; !peek(1).empty(); pass(1)) {
    followed_ = peek(kLogMagic.size()) == kLogMagic;
    if (followed_) break;
    const std::size_t size = read_record();
    if (size == 0) continue;
    if (at_ > from && damaged_places_++ == 0) first_damage_ = from;
    damaged_bytes_ += at_ - from;
    record_at_ = at_;
    closed_ = kind_ == LogKind::kEnd;
    pass(size);
    return true;
  }
  return false;
}

Notes LogRecords::notes() const {
  Notes notes;
  if (damaged()) {
    notes.push_back(fmt::format(
        "it is damaged at byte {}{}; {} bytes were left out", first_damage_,
        damaged_places_ > 1 ? fmt::format(", and in {} more places", damaged_places_ - 1) : "",
        damaged_bytes_));
  }
  if (!closed_) {
    notes.emplace_back(
        "it was never closed, as after a loss of power or on a full disk, and was read as far as "
        "it got");
  }
  if (followed_) {
    notes.push_back(fmt::format(
        "a second log follows it in the file, and was left out; `tail -c +{}` gives that one",
        at_ + 1));
  }
  return notes;
}

}  // namespace vecgame::detail
