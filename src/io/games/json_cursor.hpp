#pragma once

#include <iterator>
#include <string>
#include <string_view>
#include <vector>

namespace vecgame::detail {

/// How far the JSON parser has come. The parser reads through an iterator that shares this, so the
/// reader can name the place of a fault, and can take over for a run of numbers.
class JsonCursor {
 public:
  class Iterator {
   public:
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;

    explicit Iterator(JsonCursor& cursor) : cursor_(&cursor) {}
    char operator*() const { return cursor_->text_[cursor_->offset_]; }
    Iterator& operator++() {
      ++cursor_->offset_;
      return *this;
    }
    /// Only ever compared with the end.
    bool operator==(const Iterator& /*end*/) const {
      return cursor_->offset_ == cursor_->text_.size();
    }

   private:
    JsonCursor* cursor_;
  };

  explicit JsonCursor(std::string_view text) : text_(text) {}

  /// "line 3, column 14", at the start of the word or number that was read last.
  std::string place() const;

  /// Inside a list, reads the numbers that another number follows, until there are `most`. It is
  /// several times faster than the parser, which is left the last number and every fault.
  void take_numbers(std::vector<double>& numbers, std::size_t most);

  /// Inside a matrix, a quick count of the rows that are still to come.
  std::size_t rows_ahead() const;

  /// The parser's complaint in a user's words, with the cure for the usual slips.
  std::string explain(std::string_view complaint, bool in_limit) const;

 private:
  std::size_t token_start() const;

  std::string_view text_;
  std::size_t offset_ = 0;
};

}  // namespace vecgame::detail
