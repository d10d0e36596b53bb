#ifndef OXIWARD_LIBS_RUNTIME_CONFIG_FILE_H_
#define OXIWARD_LIBS_RUNTIME_CONFIG_FILE_H_

#include <string>
#include <string_view>
#include <vector>

#include <absl/status/statusor.h>

namespace oxiward::runtime {

struct ConfigLine {
  int number = 0;
  // In lower case, with hyphens for underscores and no leading ones.
  std::string name;
  std::string value;
};

// Reads "name = value" lines in any encoding and line ending that an editor saves. A name alone
// means "true". Lines that start with '#' or ';' are comments, and so is what follows " #" outside
// quotes. Errors give the line's number and never its text, which may hold a password.
absl::StatusOr<std::vector<ConfigLine>> ParseConfig(std::string_view bytes);

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_CONFIG_FILE_H_
