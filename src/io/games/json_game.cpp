#include "io/games/json_game.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/games/cost_budget.hpp"
#include "io/games/game_parts.hpp"
#include "io/games/json_parts.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// The parser's complaint about the word at `start`, with the cure for the usual slips.
std::string json_slip(std::string_view text, std::size_t start, std::string_view complaint,
                      bool in_limit) {
  const std::string_view rest = text.substr(start);
  const std::string word = lower_case(rest.substr(rest.starts_with('-') ? 1 : 0, 3));
  const std::size_t before = text.substr(0, start).find_last_not_of(" \t\n");
  const bool after_comma = before != std::string_view::npos && text[before] == ',';
  const bool overflow = complaint.find("number overflow") != std::string_view::npos;
  if (word == "nan") return "NaN is not a number; every number in a game must be finite";
  if (word == "inf" || overflow) {
    return fmt::format(
        "{}; {}", overflow ? "the number overflows to infinity" : "it is infinite",
        in_limit ? "for no limit, leave the key out or write null" : kInfinityAdvice);
  }
  if (complaint.find("unexpected end of input") != std::string_view::npos) {
    return "the file ends before the game does; it may have been cut short";
  }
  if (rest.starts_with('\'')) return "JSON puts text in double quotes, not single ones";
  if (after_comma && rest.find_first_of("]}") == 0)
    return "JSON allows no comma before a closing bracket";
  // What is left of: "[json.exception...] parse error ... - <cause>; last read: ..."
  const std::size_t dash = complaint.find(" - ");
  if (dash != std::string_view::npos) complaint.remove_prefix(dash + 3);
  return fmt::format("not valid JSON at {}: {}", excerpt(rest.substr(0, rest.find('\n'))),
                     printable(complaint.substr(0, complaint.find("; last read"))));
}

/// A glance at the brackets, since parsing a matrix that is too large would take long.
void refuse_large_matrices(std::string_view text, const std::string& source) {
  std::uint64_t rows = 0, columns = 1;
  char last = 0;
  for (const char c : text) {
    if (c == ',' && last == '[' && rows == 1) ++columns;
    if (c != '[' && c != ']' && c != ':') continue;
    if (c == '[' && last != ']') rows = 0, columns = 1;
    rows += c == '[';
    last = c;
    if (c != ']' || rows < 2) continue;
    if (const auto cause = CostBudget().objection(rows, columns))
      throw InputError(source + ": " + *cause);
  }
}

/// Takes the parser's events. It refuses whatever a game has no place for at once, so nothing is
/// ever nested deeply.
class JsonGameReader {
 public:
  JsonGameReader(std::string_view text, const std::string& source) : text_(text), source_(source) {}

  GameParts take_parts() { return std::move(parts_); }

  bool start_object(std::size_t /*size*/) {
    const JsonPart part = expected();
    if (part > JsonPart::kObjective) refuse_value("an object");
    if (part == JsonPart::kPlayer) begin_player();
    if (part == JsonPart::kObjective) {
      if (std::ssize(player_->objectives) == kMaxFileObjectives)
        refuse_count("objectives", kMaxFileObjectives);
      player_->objectives.emplace_back();
      if (player_ == &parts_.ego) parts_.ego_parts.emplace_back();
    }
    open_.push_back({part});
    return true;
  }

  bool key(const std::string& name) {
    Level& level = open_.back();
    std::vector<std::string_view> known;
    for (const JsonKey& key : kGameKeys) {
      if (key.owner != level.part) continue;
      known.push_back(key.name);
      if (key.name == name) level.key = &key;
    }
    if (level.key == nullptr) refuse(unknown_name("key", name, known));
    if (level.has(*level.key)) refuse("the key is given twice");
    if (name.starts_with("opponent") && !parts_.opponents.empty())
      refuse(R"(give "opponent" or "opponents", not both)");
    level.seen.push_back(level.key);
    return true;
  }

  bool end_object() {
    for (const JsonKey& key : kGameKeys) {
      if (key.owner == open_.back().part && key.required && !open_.back().has(key)) {
        refuse(fmt::format("the key \"{}\" is missing", key.name));
      }
    }
    if (open_.size() == 1 && parts_.opponents.empty()) refuse("the key \"opponent\" is missing");
    open_.pop_back();
    return advance();
  }

  bool start_array(std::size_t /*size*/) {
    // Only the third bracket shows that ego's costs are a list of matrices.
    if (expected() == JsonPart::kCost && player_ == &parts_.ego && open_.back().index == 0 &&
        matrix_.rows() == 0 && open_.end()[-3].part == JsonPart::kObjective) {
      open_.end()[-2].part = JsonPart::kMatrices;
      open_.back().part = JsonPart::kCosts;
    }
    const JsonPart part = expected();
    if (part < JsonPart::kActions || part > JsonPart::kRow) refuse_value("a list");
    open_.push_back({part});
    row_.clear();
    return true;
  }

  bool end_array() {
    const Level level = open_.back();
    open_.pop_back();
    if (level.index == 0 && level.part != JsonPart::kActions) refuse("the list is empty");
    if (level.part == JsonPart::kRow) add_row();
    if (level.part == JsonPart::kCosts) {
      budget_.spend(matrix_.rows(), matrix_.columns(), source_);
      if (open_.back().part != JsonPart::kMatrices) {
        objective().costs = matrix_.finish();
      } else if (std::ssize(parts_.ego_parts.back().matrices) < kMaxOpponents) {
        parts_.ego_parts.back().matrices.push_back(matrix_.finish());
      } else {
        refuse_count("opponents", kMaxOpponents);
      }
    }
    return advance();
  }

  bool number_integer(std::int64_t value) { return number(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return number(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*text*/) { return number(value); }

  bool string(std::string& text) {
    if (expected() == JsonPart::kName) {
      objective().name = std::move(text);
    } else if (expected() == JsonPart::kPlayerName) {
      if (player_ != &parts_.ego) parts_.names.back() = std::move(text);
    } else if (expected() == JsonPart::kCombine) {
      if (player_ != &parts_.ego) refuse("only ego's objectives have parts to combine");
      if (text != "sum" && text != "max")
        refuse(unknown_name("way to combine", text, {"sum", "max"}));
      parts_.ego_parts.back().combine = text == "max" ? Combine::kMax : Combine::kSum;
    } else if (expected() == JsonPart::kExpect) {
      outlook().expect = std::move(text);
    } else if (expected() == JsonPart::kAction) {
      if (std::ssize(player_->actions) == kMaxFileActions) refuse_count("actions", kMaxFileActions);
      player_->actions.push_back(std::move(text));
    } else {
      refuse_value(fmt::format("the text {}", excerpt(text)));
    }
    return advance();
  }

  bool null() {
    const JsonPart part = expected();
    if (part != JsonPart::kLimit && part != JsonPart::kName && part != JsonPart::kActions &&
        part != JsonPart::kLimitRisk && part != JsonPart::kBelief) {
      refuse_value(part == JsonPart::kCost ? "null, which is how many programs write NaN" : "null");
    }
    return advance();
  }

  bool boolean(bool value) {
    if (expected() != JsonPart::kKeepWorst) refuse_value(value ? "true" : "false");
    outlook().keep_worst = value;
    return advance();
  }

  bool binary(const nlohmann::json::binary_t& /*bytes*/) { refuse_value("binary data"); }

  bool parse_error(std::size_t offset, const std::string& /*token*/, const std::exception& error) {
    const JsonKey* const key = open_.empty() ? nullptr : open_.back().key;
    const std::size_t start = text_.substr(0, offset - 1).find_last_of(" \t\n,:[]{}") + 1;
    refuse(json_slip(text_, start, error.what(), key != nullptr && key->value == JsonPart::kLimit),
           line_and_column(text_, start) + ": ");
  }

 private:
  struct Level {
    JsonPart part;
    const JsonKey* key = nullptr;  ///< In an object: the key whose value is being read.
    std::size_t index = 0;         ///< In a list: how many values have been read.
    std::vector<const JsonKey*> seen;

    bool has(const JsonKey& wanted) const {
      return std::count(seen.begin(), seen.end(), &wanted) > 0;
    }
  };

  JsonPart expected() const {
    if (open_.empty()) return JsonPart::kGame;
    switch (open_.back().part) {
      case JsonPart::kRow:
        return JsonPart::kCost;
      case JsonPart::kCosts:
        return JsonPart::kRow;
      case JsonPart::kBelief:
        return JsonPart::kChance;
      case JsonPart::kMatrices:
        return JsonPart::kCosts;
      case JsonPart::kOpponents:
        return JsonPart::kPlayer;
      case JsonPart::kObjectives:
        return JsonPart::kObjective;
      case JsonPart::kActions:
        return JsonPart::kAction;
      default:
        return open_.back().key->value;
    }
  }

  bool advance() {
    if (open_.empty()) return true;
    open_.back().key = nullptr;
    ++open_.back().index;
    return true;
  }

  void begin_player() {
    const bool listed = open_.back().part == JsonPart::kOpponents;
    player_ = &parts_.ego;
    if (!listed && open_.back().key->name == "ego") return;
    if (std::ssize(parts_.opponents) == kMaxOpponents) refuse_count("opponents", kMaxOpponents);
    parts_.listed = listed;
    parts_.names.emplace_back();
    parts_.outlooks.emplace_back();
    player_ = &parts_.opponents.emplace_back();
  }

  NamedObjective& objective() { return player_->objectives.back(); }

  /// Of the opponent that is being read, or else of them all.
  GivenOutlook& outlook() {
    if (open_.size() == 1 || open_[1].part == JsonPart::kBelief) return parts_.outlook;
    if (player_ == &parts_.ego) refuse("this is about the opponent; move it there");
    return parts_.outlooks.back();
  }

  bool number(double value) {
    switch (expected()) {
      case JsonPart::kCost:
        if (std::ssize(row_) == kMaxFileActions) refuse_count("columns", kMaxFileActions);
        row_.push_back(value);
        break;
      case JsonPart::kWeight:
        objective().weight = value;
        break;
      case JsonPart::kLimit:
        objective().limit = value;
        break;
      case JsonPart::kVersion:
        if (value != 1) refuse(fmt::format("this program reads version 1, not {}", value));
        break;
      case JsonPart::kChance:
        if (std::ssize(outlook().belief) == kMaxFileActions)
          refuse_count("probabilities", kMaxFileActions);
        outlook().belief.push_back(value);
        break;
      case JsonPart::kLimitRisk:
        outlook().limit_risk = value;
        break;
      case JsonPart::kExpect:
      case JsonPart::kAction: {
        std::string label = fmt::format("{}", value);
        return string(label);
      }
      default:
        refuse_value(fmt::format("the number {}", value));
    }
    return advance();
  }

  void add_row() {
    if (matrix_.rows() > 0 && std::ssize(row_) != matrix_.columns()) {
      refuse(fmt::format("the matrix is ragged: this row's length is {} and the first row's is {}",
                         row_.size(), matrix_.columns()));
    }
    if (const auto cause = budget_.objection(matrix_.rows() + 1, row_.size())) refuse(*cause);
    matrix_.add_row(row_);
  }

  [[noreturn]] void refuse(std::string_view cause, std::string_view place = "") const {
    std::string path;
    for (const Level& level : open_) {
      if (level.part > JsonPart::kObjective) path += fmt::format("[{}]", level.index);
      if (level.key != nullptr)
        path += fmt::format("{}{}", path.empty() ? "" : ".", level.key->name);
    }
    throw InputError(
        fmt::format("{}: {}{}{}{}", source_, place, path, path.empty() ? "" : ": ", cause));
  }

  [[noreturn]] void refuse_value(std::string_view found) const {
    refuse(fmt::format("expected {}, not {}", json_form_of(expected()), found));
  }

  [[noreturn]] void refuse_count(std::string_view things, std::int64_t limit) const {
    refuse(fmt::format("too many {}; the limit is {}", things, limit));
  }

  std::string_view text_;
  const std::string& source_;
  std::vector<Level> open_;
  GameParts parts_;
  NamedPlayer* player_ = nullptr;
  CostBudget budget_;
  GrowingMatrix matrix_;
  std::vector<double> row_;
};

}  // namespace

NamedField parse_json_game(std::string_view text, const std::string& source) {
  refuse_large_matrices(text, source);
  JsonGameReader reader(text, source);
  nlohmann::json::sax_parse(text, &reader, nlohmann::json::input_format_t::json,
                            /*strict=*/true, /*ignore_comments=*/true);
  return assemble(reader.take_parts(), source);
}

}  // namespace vecgame::detail
