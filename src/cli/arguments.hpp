#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace vecgame::detail {

/// Declares one subcommand's arguments. CLI11 takes many seconds to compile, so only
/// arguments.cpp includes it. Variables must live until the action has run.
class Arguments {
 public:
  explicit Arguments(CLI::App& app) : app_(&app) {}

  Arguments subcommand(const std::string& name, const std::string& help);

  /// `name` is "--option" or, for a positional argument, "NAME". `shown` names the value in the
  /// help. T is std::string, double, std::int64_t or std::uint64_t.
  template <class T>
  void option(const std::string& name, const std::string& shown, std::optional<T>& value,
              const std::string& help);
  void required(const std::string& name, const std::string& shown, std::string& value,
                const std::string& help);
  /// An option that takes several values at once, as in `--costs A B`.
  void list(const std::string& name, const std::string& shown, std::vector<std::string>& values,
            const std::string& help);
  /// An option that takes one value and may be given again, as in `--set a=1 --set b=2`.
  void repeated(const std::string& name, const std::string& shown, std::vector<std::string>& values,
                const std::string& help);
  void flag(const std::string& name, bool& value, const std::string& help);

  /// What to do once the arguments are read. InputError gives exit code 2, other exceptions 1.
  void action(std::function<void()> run);

 private:
  CLI::App* app_;
};

/// Reads the arguments that `declare` sets out, runs the action, and returns the exit code.
int run_program(int argc, const char* const* argv, const std::function<void(Arguments)>& declare);

}  // namespace vecgame::detail
