#ifndef OXIWARD_LIBS_RUNTIME_FLAGS_H_
#define OXIWARD_LIBS_RUNTIME_FLAGS_H_

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "libs/runtime/config_file.h"
#include "libs/runtime/flag_value.h"

namespace oxiward::runtime {

// A program's or a subcommand's command line. It keeps CLI11, which is slow to compile, in one
// file.
//
//   Flags flags("oxiward-edge", "Streams one bed.");
//   auto& options = flags.Make<Options>();
//   flags.Add("--bed", &options.bed, "The bed, as unit/bed").Shows("ID").Required();
//   flags.OnRun([&options] { return Run(options); });
//   return flags.Main(argc, argv);
//
// An option --state-dir is taken from the command line, or else from OXIWARD_STATE_DIR, or else
// from a "state-dir = ..." line in the file that --config names. --help, --version, --config and
// --log-level come by themselves. Not thread-safe.
class Flags {
 public:
  // Lives as long as its Flags.
  class Option {
   public:
    Option& Required();
    // The value's name in --help, such as "ADDR".
    Option& Shows(std::string value_name);
    Option& OneOf(std::vector<std::string> choices);
    // For a number, or a duration in seconds. Both ends are allowed.
    Option& Range(double lowest, double highest);
    // Whether the user gave it, by any means.
    bool given() const { return given_; }

   private:
    friend class Flags;

    bool positional() const { return !name_.starts_with("-"); }
    // The option's name with no leading hyphens, as a config file spells it.
    std::string key() const;
    absl::Status Set(const std::vector<std::string>& texts);
    absl::Status Store(const std::string& text);
    absl::Status Resolve(const std::vector<ConfigLine>& config, const std::string& config_path);

    std::string name_;
    std::string help_;
    FlagValue value_;
    std::vector<std::string> choices_;
    std::optional<std::pair<double, double>> range_;
    std::vector<std::string> from_command_line_;
    bool required_ = false;
    bool given_ = false;
  };

  Flags(std::string name, std::string description);
  Flags(const Flags&) = delete;
  Flags& operator=(const Flags&) = delete;

  // A `name` with no leading "--" is a positional argument. What `*value` holds now is the default.
  // T is bool (a switch), a number, std::string, std::filesystem::path, absl::Duration ("90d"),
  // absl::Time, or a std::optional or std::vector of one. An option's vector may be repeated or
  // split by commas; a positional one takes the remaining arguments whole.
  template <typename T>
  Option& Add(std::string name, T* value, std::string help) {
    FlagValue bound = BindFlag(value);
    return AddValue(std::move(name), std::move(bound), std::move(help));
  }

  // Storage for a command's options, which lives as long as this does.
  template <typename T>
  T& Make() {
    auto value = std::make_shared<T>();
    storage_.push_back(value);
    return *value;
  }

  // The result lives as long as this does. A command that has subcommands demands one, unless it
  // also has an OnRun.
  Flags& Subcommand(std::string name, std::string description);
  // Text for the end of --help, such as examples.
  void Footer(std::string text) { footer_ = std::move(text); }
  void OnRun(std::function<absl::Status()> run) { run_ = std::move(run); }

  // Parses, sets up logging, runs the chosen command and prints its error to standard error.
  // Returns the exit code: 0, 1 if the command failed, or 2 if it was called wrongly.
  int Main(int argc, const char* const* argv);

 private:
  class Parser;
  static constexpr int kFailed = 1;
  static constexpr int kCalledWrongly = 2;

  // Such as "oxiward certs issue".
  static std::string Spell(const std::vector<Flags*>& chosen);
  Option& AddValue(std::string name, FlagValue value, std::string help);
  // Appends to `chosen` this command and the subcommands that were named. Returns the exit code if
  // there is nothing more to do, as after --help.
  std::optional<int> ParseCommandLine(int argc, const char* const* argv,
                                      const std::vector<Option*>& common,
                                      std::vector<Flags*>& chosen);
  absl::StatusOr<std::vector<ConfigLine>> LoadConfig(const std::string& path) const;
  bool Knows(const std::string& key) const;

  std::string name_;
  std::string description_;
  std::string footer_;
  std::function<absl::Status()> run_;
  std::vector<std::unique_ptr<Option>> options_;
  std::vector<std::unique_ptr<Flags>> subcommands_;
  std::vector<std::shared_ptr<void>> storage_;
};

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_FLAGS_H_
