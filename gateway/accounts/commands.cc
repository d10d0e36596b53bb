#include "gateway/accounts/commands.h"

#include <termios.h>
#include <unistd.h>

#include <iostream>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/strip.h>
#include <absl/time/clock.h>

#include "gateway/accounts/store.h"
#include "gateway/json/writer.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"

namespace oxiward::gateway {
namespace {

struct AccountOptions {
  std::filesystem::path state_dir;
  std::string name;
  std::string role;
  std::vector<std::string> units;
  bool all_units = false;
  absl::Duration lifetime = absl::Hours(365 * 24);
};

using Action = std::function<absl::Status(AccountStore&, const AccountOptions&)>;
enum class Takes { kNothing, kName, kNameAndAccess };

std::string ReadLine() {
  std::string line;
  std::getline(std::cin, line);
  // Windows adds these to a file, and nobody could type them at the login.
  return std::string(absl::StripSuffix(absl::StripPrefix(line, "\xEF\xBB\xBF"), "\r"));
}

// Never from the command line, which other users can read.
absl::StatusOr<std::string> ReadPassword() {
  termios usual{};
  if (tcgetattr(STDIN_FILENO, &usual) != 0) {
    std::string password = ReadLine();
    if (runtime::Printable(password) == password) return password;
    return absl::InvalidArgumentError("the password must be one line of printable UTF-8");
  }
  termios silent = usual;
  silent.c_lflag = (silent.c_lflag & ~ECHO) | ECHONL;
  tcsetattr(STDIN_FILENO, TCSANOW, &silent);
  std::cerr << "Password: ";
  const std::string password = ReadLine();
  std::cerr << "Again: ";
  const std::string again = ReadLine();
  tcsetattr(STDIN_FILENO, TCSANOW, &usual);
  if (password != again) return absl::InvalidArgumentError("the passwords differ; try again");
  return password;
}

// Every unit is a choice that must be spelled out, never the result of forgetting a flag.
absl::StatusOr<access::Identity> Grant(const AccountOptions& options) {
  if (options.all_units != options.units.empty()) {
    return absl::InvalidArgumentError("give either --units, such as --units icu, or --all-units");
  }
  return access::Identity{.name = options.name,
                          .role = access::ParseRole(options.role).value_or(access::Role::kNone),
                          .units = options.units};
}

absl::Status AddUser(AccountStore& store, const AccountOptions& options) {
  ASSIGN_OR_RETURN(const access::Identity who, Grant(options));
  ASSIGN_OR_RETURN(const std::string password, ReadPassword());
  return store.AddUser(who, password);
}

absl::Status SetPassword(AccountStore& store, const AccountOptions& options) {
  ASSIGN_OR_RETURN(const std::string password, ReadPassword());
  return store.SetPassword(options.name, password);
}

absl::Status SetAccess(AccountStore& store, const AccountOptions& options) {
  ASSIGN_OR_RETURN(const access::Identity who, Grant(options));
  return store.SetAccess(who);
}

absl::Status IssueToken(AccountStore& store, const AccountOptions& options) {
  ASSIGN_OR_RETURN(access::Identity who, Grant(options));
  if (options.lifetime > absl::ZeroDuration()) who.expiry = absl::Now() + options.lifetime;
  ASSIGN_OR_RETURN(const std::string secret, store.IssueToken(who, absl::Now()));
  if (std::cout << secret << std::endl) return absl::OkStatus();
  return absl::DataLossError("cannot print the token; revoke it, and issue it again");
}

Action Remover(AccountKind kind) {
  return [kind](AccountStore& store, const AccountOptions& options) {
    return store.Remove(kind, options.name);
  };
}

Action Lister(AccountKind kind) {
  return [kind](AccountStore& store, const AccountOptions&) -> absl::Status {
    ASSIGN_OR_RETURN(const std::vector<access::Identity> accounts, store.List(kind));
    absl::PrintF("%-24s %-7s %-21s %s\n", "NAME", "ROLE", "EXPIRES", "UNITS");
    for (const access::Identity& who : accounts) {
      absl::PrintF("%-24s %-7s %-21s %s\n", who.name, access::RoleName(who.role),
                   who.expiry == absl::InfiniteFuture() ? "never" : FormatUtc(who.expiry),
                   who.units.empty() ? "(all)" : absl::StrJoin(who.units, ","));
    }
    return absl::OkStatus();
  };
}

AccountOptions& Define(runtime::Flags& command, Takes takes, Action action) {
  auto& options = command.Make<AccountOptions>();
  command.Add("--state-dir", &options.state_dir, "The gateway's state folder").Required();
  if (takes != Takes::kNothing) {
    command.Add("name", &options.name, "What the audit log will show").Required();
  }
  if (takes == Takes::kNameAndAccess) {
    command.Add("--role", &options.role, "A viewer watches; a nurse also acts on beds")
        .OneOf({"viewer", "nurse", "admin"})
        .Required();
    command.Add("--units", &options.units, "The units that it may see").Shows("UNIT[,UNIT]");
    command.Add("--all-units", &options.all_units, "It may see every unit");
  }
  command.OnRun([&options, action = std::move(action)]() -> absl::Status {
    ASSIGN_OR_RETURN(AccountStore store, AccountStore::Open(options.state_dir));
    return action(store, options);
  });
  return options;
}

}  // namespace

void AddAccountCommands(runtime::Flags& program) {
  runtime::Flags& user = program.Subcommand("user", "Manages the people who may log in.");
  user.Footer(
      "A password is asked for, or read from standard input's first line.\n"
      "A running gateway takes up each change within about a second.");
  Define(user.Subcommand("add", "Adds a user."), Takes::kNameAndAccess, AddUser);
  Define(user.Subcommand("password", "Sets a user's password, and ends their sessions."),
         Takes::kName, SetPassword);
  Define(user.Subcommand("set", "Changes a user's role and units."), Takes::kNameAndAccess,
         SetAccess);
  Define(user.Subcommand("remove", "Removes a user, and ends their sessions and streams."),
         Takes::kName, Remover(AccountKind::kUser));
  Define(user.Subcommand("list", "Lists the users."), Takes::kNothing, Lister(AccountKind::kUser));

  runtime::Flags& token = program.Subcommand("token", "Manages the tokens that scripts use.");
  runtime::Flags& issue = token.Subcommand("issue", "Prints a new token, this once.");
  AccountOptions& options = Define(issue, Takes::kNameAndAccess, IssueToken);
  issue.Add("--lifetime", &options.lifetime, "How long it is valid; 0 is for ever");
  Define(token.Subcommand("revoke", "Ends a token and its streams."), Takes::kName,
         Remover(AccountKind::kToken));
  Define(token.Subcommand("list", "Lists the tokens, without their secrets."), Takes::kNothing,
         Lister(AccountKind::kToken));
}

}  // namespace oxiward::gateway
