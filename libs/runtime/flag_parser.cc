// The one file that includes CLI11. It splits the command line and writes the help; values are
// converted in flags.cc, so that all three of their sources are treated alike.

#include <iostream>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <absl/strings/str_join.h>

#include "libs/runtime/flags.h"
#include "libs/runtime/text.h"

namespace oxiward::runtime {

class Flags::Parser {
 public:
  // Describes `command` to `app`. Every level of command takes the `common` options.
  Parser(Flags& command, CLI::App& app, const std::vector<Option*>& common)
      : command_(command), app_(app) {
    app.footer(command.footer_);
    app.set_help_flag("-h,--help", "Print this help");
    app.require_subcommand(0, 1);
    for (const auto& option : command.options_) {
      if (std::find(common.begin(), common.end(), option.get()) == common.end()) Declare(*option);
    }
    for (Option* option : common) Declare(*option);
    for (const auto& sub : command.subcommands_) {
      CLI::App& sub_app = *app.add_subcommand(sub->name_, sub->description_);
      sub_app.fallthrough();
      subcommands_.emplace_back(*sub, sub_app, common);
    }
  }

  // After parsing, whether or not that went well.
  void Collect(std::vector<Flags*>& chosen) const {
    chosen.push_back(&command_);
    for (const auto& [option, parsed] : options_) {
      for (const std::string& text : parsed->results()) option->from_command_line_.push_back(text);
    }
    for (const Parser& sub : subcommands_) {
      if (sub.app_.parsed()) return sub.Collect(chosen);
    }
  }

 private:
  void Declare(Option& option) {
    const FlagValue& value = option.value_;
    std::string help = option.help_;
    if (!option.choices_.empty()) help += ": " + absl::StrJoin(option.choices_, ", ");
    if (!value.default_text.empty()) help += " [" + value.default_text + "]";
    if (option.required_ && !option.positional()) help += " [required]";

    CLI::Option* parsed = value.is_switch ? app_.add_flag(option.name_, std::as_const(help))
                                          : app_.add_option(option.name_, CLI::callback_t(), help);
    if (option.positional()) {
      parsed->required(option.required_);
      if (value.clear) parsed->expected(1, -1)->allow_extra_args();
    } else if (!value.is_switch) {
      parsed->type_name(option.choices_.empty() ? value.type_name : "WORD")->take_all();
    }
    options_.emplace_back(&option, parsed);
  }

  Flags& command_;
  CLI::App& app_;
  std::vector<std::pair<Option*, CLI::Option*>> options_;
  std::vector<Parser> subcommands_;
};

std::optional<int> Flags::ParseCommandLine(int argc, const char* const* argv,
                                           const std::vector<Option*>& common,
                                           std::vector<Flags*>& chosen) {
  CLI::App app(description_, name_);
  app.get_formatter()->label("REQUIRED", "");
  app.set_version_flag("--version", name_ + " " OXIWARD_VERSION, "Print the version");
  const Parser parser(*this, app, common);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    parser.Collect(chosen);
    const std::string command = Spell(chosen);
    std::cerr << command << ": " << Printable(error.what()) << "\nSee " << command << " --help.\n";
    return kCalledWrongly;
  }
  parser.Collect(chosen);
  if (chosen.back()->run_) return std::nullopt;
  std::cerr << app.help();
  return kCalledWrongly;
}

}  // namespace oxiward::runtime
