#ifndef OXIWARD_GATEWAY_ACCOUNTS_COMMANDS_H_
#define OXIWARD_GATEWAY_ACCOUNTS_COMMANDS_H_

#include "libs/runtime/flags.h"

namespace oxiward::gateway {

// Adds the subcommands `user` and `token`.
void AddAccountCommands(runtime::Flags& program);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_ACCOUNTS_COMMANDS_H_
