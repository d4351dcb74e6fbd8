#include "report/solve_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "io/text_file.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kParagraphWidth = 96;
constexpr int kLongestLabel = 40;

/// fmt measures and cuts text by characters, not bytes.
std::string shortened_label(const std::string& label) {
  const std::string whole = printable(label);
  const std::string start = fmt::format("{:.{}}", whole, kLongestLabel);
  return start == whole ? whole : start + "...";
}

std::size_t terminal_width(const std::string& text) {
  // No character is wider than its bytes are many, so padding to the bytes shows the difference.
  return 2 * text.size() - fmt::formatted_size("{:<{}}", text, text.size());
}

}  // namespace

std::string action_words(const NamedPlayer& player, Index action) {
  if (action >= std::ssize(player.actions) || player.actions[action].empty() ||
      player.actions[action] == std::to_string(action)) {
    return std::to_string(action);
  }
  return fmt::format("{} ({})", action, shortened_label(player.actions[action]));
}

std::string objective_words(const NamedPlayer& player, std::size_t objective) {
  const std::string& name = player.objectives[objective].name;
  return name.empty() ? fmt::format("objective {}", objective) : shortened_label(name);
}

std::string wrapped_paragraph(const std::string& text) {
  std::istringstream words(text);
  std::string paragraph;
  std::size_t used = 0;
  for (std::string word; words >> word;) {
    const std::size_t width = terminal_width(word);
    if (used > 0) {
      const bool fits = used + 1 + width <= kParagraphWidth;
      paragraph += fits ? ' ' : '\n';
      used = fits ? used + 1 : 0;
    }
    paragraph += word;
    used += width;
  }
  return paragraph + '\n';
}

std::string aligned_table(const std::vector<std::vector<std::string>>& rows,
                          const std::string& alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      widths[j] = std::max(widths[j], terminal_width(row[j]));
    }
  }
  std::string table;
  for (const auto& row : rows) {
    for (std::size_t j = 0; j < row.size(); ++j) {
      const std::string padding(widths[j] - terminal_width(row[j]), ' ');
      table += "  " + (alignment[j] == 'r' ? padding + row[j] : row[j] + padding);
    }
    table.erase(table.find_last_not_of(' ') + 1);
    table += '\n';
  }
  return table;
}

}  // namespace vecgame::detail
