#include "cli/arguments.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <cstdio>

#include "base/names.hpp"
#include "cli/study_signals.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"
#include "vecgame/version.hpp"

namespace vecgame::detail {
namespace {

/// Stricter than CLI11, which reads 010 as eight and lets -1 wrap around.
template <class T>
T parse_argument(const std::string& name, const std::string& text) {
  if constexpr (std::is_same_v<T, std::string>) {
    return text;
  } else {
    T number{};
    const char* const end = text.data() + text.size();
    const auto parsed = [&] {
      // libc++ reads only whole numbers.
      if constexpr (std::is_floating_point_v<T>) {
        return fast_float::from_chars(text.data(), end, number);
      } else {
        return std::from_chars(text.data(), end, number);
      }
    }();
    if (parsed.ec == std::errc{} && parsed.ptr == end) return number;
    const char* const wanted = std::is_floating_point_v<T> ? "a number"
                               : std::is_signed_v<T>       ? "a whole number"
                                                           : "a whole number of 0 or more";
    throw InputError(fmt::format("{} needs {}, not \"{}\"", name, wanted, text));
  }
}

std::string describe_extra_argument(const CLI::App& program) {
  const CLI::App& app = program.get_subcommands().empty() ? program : *program.get_subcommands()[0];
  const std::vector<std::string> extras = program.remaining(true);
  const std::string extra = extras.empty() ? "" : extras.front();
  std::vector<std::string> names;
  const bool is_option = extra.starts_with("-");
  if (is_option) {
    for (const CLI::Option* option : app.get_options()) {
      if (option->nonpositional()) names.push_back(option->get_name());
    }
  } else {
    for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  }
  if (names.empty()) return fmt::format("unexpected argument \"{}\"", extra);
  return unknown_name(is_option ? "option" : "command", extra, {names.begin(), names.end()});
}

int fail(int exit_code, std::string_view message) {
  std::fputs(fmt::format("vecgame: {}\n", printable(message)).c_str(), stderr);
  return exit_code;
}

}  // namespace

Arguments Arguments::subcommand(const std::string& name, const std::string& help) {
  return Arguments(*app_->add_subcommand(name, help));
}

template <class T>
void Arguments::option(const std::string& name, const std::string& shown, std::optional<T>& value,
                       const std::string& help) {
  const auto store = [name, &value](const std::string& text) {
    value = parse_argument<T>(name, text);
  };
  app_->add_option_function<std::string>(name, store, help)->type_name(shown);
}

using Text = const std::string&;
template void Arguments::option(Text, Text, std::optional<std::string>&, Text);
template void Arguments::option(Text, Text, std::optional<double>&, Text);
template void Arguments::option(Text, Text, std::optional<std::int64_t>&, Text);
template void Arguments::option(Text, Text, std::optional<std::uint64_t>&, Text);

void Arguments::required(const std::string& name, const std::string& shown, std::string& value,
                         const std::string& help) {
  app_->add_option(name, value, help)->type_name(shown)->required();
}

void Arguments::list(const std::string& name, const std::string& shown,
                     std::vector<std::string>& values, const std::string& help) {
  app_->add_option(name, values, help)->type_name(shown);
}

void Arguments::repeated(const std::string& name, const std::string& shown,
                         std::vector<std::string>& values, const std::string& help) {
  app_->add_option(name, values, help)->type_name(shown)->allow_extra_args(false);
}

void Arguments::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
}

void Arguments::action(std::function<void()> run) { app_->callback(std::move(run)); }

int run_program(int argc, const char* const* argv, const std::function<void(Arguments)>& declare) {
  CLI::App app("Chooses actions in games with several objectives, and races cars with it.",
               "vecgame");
  try {
    app.set_version_flag("--version", fmt::format("vecgame {}", kVersion));
    app.require_subcommand(0, 1);
    declare(Arguments(app));
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) {
      std::fputs(app.help().c_str(), stderr);
      return 2;
    }
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ExtrasError&) {
    return fail(2, describe_extra_argument(app));
  } catch (const CLI::ParseError& error) {
    return fail(2, fmt::format("{}; see --help", error.what()));
  } catch (const InputError& error) {
    return fail(2, error.what());
  } catch (const Interrupted& stop) {
    fail(1, stop.what());
    std::signal(stop.signal, SIG_DFL);
    std::raise(stop.signal);
    return 128 + stop.signal;  // A container's first process is immune to its own signals.
  } catch (const std::bad_alloc&) {
    return fail(1, "out of memory");
  } catch (const std::exception& error) {
    return fail(1, error.what());
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    return fail(1, "could not write to standard output");
  }
  return 0;
}

}  // namespace vecgame::detail
