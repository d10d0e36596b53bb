#ifndef OXIWARD_LIBS_RUNTIME_LOGGING_H_
#define OXIWARD_LIBS_RUNTIME_LOGGING_H_

#include <string>

namespace oxiward::runtime {

// Sends spdlog's and gRPC's messages to standard error, one a line, with the time in UTC. `level`
// is debug, info, warn or error. Flags::Main calls this.
void SetUpLogging(const std::string& level);

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_LOGGING_H_
