#include "libs/runtime/flags.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <iostream>

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/synchronization/mutex.h>

#include "libs/runtime/files.h"
#include "libs/runtime/logging.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/text/decoder.h"

namespace oxiward::runtime {
namespace {

constexpr size_t kMostConfigBytes = 1 << 20;

// A message may have several lines, and may quote what a server or a file said.
void PrintError(const std::string& command, const absl::Status& error) {
  std::cerr << command << ": ";
  for (const absl::string_view line : absl::StrSplit(error.message(), '\n')) {
    std::cerr << Printable(static_cast<std::string>(line)) << '\n';
  }
}

}  // namespace

Flags::Option& Flags::Option::Required() {
  required_ = true;
  return *this;
}

Flags::Option& Flags::Option::Shows(std::string value_name) {
  value_.type_name = std::move(value_name);
  return *this;
}

Flags::Option& Flags::Option::OneOf(std::vector<std::string> choices) {
  choices_ = std::move(choices);
  return *this;
}

Flags::Option& Flags::Option::Range(double lowest, double highest) {
  range_ = {lowest, highest};
  return *this;
}

std::string Flags::Option::key() const { return name_.substr(name_.rfind("--") + 2); }

absl::Status Flags::Option::Store(const std::string& text) {
  if (!choices_.empty() && std::find(choices_.begin(), choices_.end(), text) == choices_.end()) {
    return absl::InvalidArgumentError("expected one of " + absl::StrJoin(choices_, ", "));
  }
  RETURN_IF_ERROR(value_.store(text));
  if (!range_) return absl::OkStatus();

  double number = 0;
  if (value_.is_duration) {
    number = absl::ToDoubleSeconds(*runtime::ParseDuration(text));
  } else {
    RETURN_IF_ERROR(BindFlag(&number).store(text));
  }
  if (number >= range_->first && number <= range_->second) return absl::OkStatus();
  const auto spell = [this](double end) {
    return value_.is_duration ? runtime::FormatDuration(absl::Seconds(end))
                              : absl::StrFormat("%.10g", end);
  };
  return absl::InvalidArgumentError(
      absl::StrCat("expected ", spell(range_->first), " to ", spell(range_->second)));
}

absl::Status Flags::Option::Set(const std::vector<std::string>& texts) {
  std::vector<std::string> items = {texts.back()};
  if (value_.clear) {
    value_.clear();
    items = texts;
  }
  if (value_.clear && !positional()) {
    items = absl::StrSplit(absl::StrJoin(texts, ","), ',', absl::SkipWhitespace());
    for (std::string& item : items) absl::StripAsciiWhitespace(&item);
  }
  // An unset shell variable must not pass for a value.
  given_ = !items.empty() && !(required_ && items.front().empty());
  for (const std::string& item : items) {
    if (const absl::Status status = Store(item); !status.ok()) {
      return WithContext(absl::StrCat(name_, " ", text::Quote(item)), status);
    }
  }
  return absl::OkStatus();
}

absl::Status Flags::Option::Resolve(const std::vector<ConfigLine>& config,
                                    const std::string& config_path) {
  if (!from_command_line_.empty()) return Set(from_command_line_);
  if (positional()) return absl::OkStatus();

  const std::string variable =
      "OXIWARD_" + absl::AsciiStrToUpper(absl::StrReplaceAll(key(), {{"-", "_"}}));
  if (const char* text = std::getenv(variable.c_str()); text != nullptr && *text != '\0') {
    return WithContext("in " + variable, Set({text}));
  }

  std::vector<std::string> texts;
  for (const ConfigLine& line : config) {
    if (line.name != key()) continue;
    texts.push_back(line.value);
    RETURN_IF_ERROR(WithContext(absl::StrCat(config_path, ": line ", line.number), Set(texts)));
  }
  return absl::OkStatus();
}

Flags::Flags(std::string name, std::string description)
    : name_(std::move(name)), description_(std::move(description)) {}

Flags::Option& Flags::AddValue(std::string name, FlagValue value, std::string help) {
  Option& option = *options_.emplace_back(std::make_unique<Option>());
  option.name_ = std::move(name);
  option.value_ = std::move(value);
  option.help_ = std::move(help);
  return option;
}

Flags& Flags::Subcommand(std::string name, std::string description) {
  return *subcommands_.emplace_back(
      std::make_unique<Flags>(std::move(name), std::move(description)));
}

std::string Flags::Spell(const std::vector<Flags*>& chosen) {
  return absl::StrJoin(chosen, " ",
                       [](std::string* out, const Flags* each) { *out += each->name_; });
}

bool Flags::Knows(const std::string& key) const {
  const auto is_it = [&key](const auto& each) { return !each->positional() && each->key() == key; };
  const auto has_it = [&key](const auto& each) { return each->Knows(key); };
  return std::any_of(options_.begin(), options_.end(), is_it) ||
         std::any_of(subcommands_.begin(), subcommands_.end(), has_it);
}

// One file may serve all of a program's subcommands, so only a name that none has is a mistake.
absl::StatusOr<std::vector<ConfigLine>> Flags::LoadConfig(const std::string& path) const {
  if (path.empty()) return std::vector<ConfigLine>();
  ASSIGN_OR_RETURN(const std::string bytes, ReadFile(path, kMostConfigBytes));
  absl::StatusOr<std::vector<ConfigLine>> config = ParseConfig(bytes);
  if (!config.ok()) return WithContext(path, config.status());
  for (const ConfigLine& line : *config) {
    if (Knows(line.name)) continue;
    return absl::InvalidArgumentError(absl::StrCat(
        path, ": line ", line.number, ": there is no setting ", text::Quote(line.name)));
  }
  return config;
}

int Flags::Main(int argc, const char* const* argv) {
  auto& config_path = Make<std::string>();
  auto& log_level = Make<std::string>() = "info";
  Option& config_option =
      Add("--config", &config_path, "Read options from lines of name = value").Shows("FILE");
  Option& log_option = Add("--log-level", &log_level, "The least that is logged to standard error")
                           .OneOf({"debug", "info", "warn", "error"});

  std::vector<Flags*> chosen;
  if (const auto exit_code = ParseCommandLine(argc, argv, {&config_option, &log_option}, chosen)) {
    return *exit_code;
  }
  const std::string command = Spell(chosen);

  const absl::Status usage = [&]() -> absl::Status {
    RETURN_IF_ERROR(config_option.Resolve({}, ""));
    ASSIGN_OR_RETURN(const std::vector<ConfigLine> config, LoadConfig(config_path));
    for (const Flags* each : chosen) {
      for (const auto& option : each->options_) {
        RETURN_IF_ERROR(option->Resolve(config, config_path));
        // What a command needs for its own work, its subcommands do not.
        if (option->required_ && !option->given_ && (each == chosen.back() || !each->run_)) {
          return absl::InvalidArgumentError(
              absl::StrCat(option->name_, " is required (", option->help_, ")"));
        }
      }
    }
    return absl::OkStatus();
  }();
  if (!usage.ok()) {
    PrintError(command, usage);
    std::cerr << "See " << command << " --help.\n";
    return kCalledWrongly;
  }

#ifdef NDEBUG
  // Debian builds Abseil with its lock-order check on. That takes one process-wide lock for every
  // lock of ours and gRPC's, and aborts on a mere suspicion. The sanitizer builds keep it.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
#endif
  SetUpLogging(log_level);
  absl::Status outcome = chosen.back()->run_();
  if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    outcome.Update(absl::DataLossError("cannot write to standard output, so it is incomplete"));
  }
  if (outcome.ok()) return 0;
  PrintError(command, outcome);
  return kFailed;
}

}  // namespace oxiward::runtime
