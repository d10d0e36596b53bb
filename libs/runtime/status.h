#ifndef OXIWARD_LIBS_RUNTIME_STATUS_H_
#define OXIWARD_LIBS_RUNTIME_STATUS_H_

#include <string_view>
#include <utility>

#include <absl/status/status.h>
#include <absl/status/statusor.h>
#include <absl/strings/str_cat.h>

// Header-only and free of gRPC, so that pure libraries may use it too.

// `expression` is an absl::Status.
#define RETURN_IF_ERROR(expression)                                         \
  do {                                                                      \
    if (absl::Status oxiward_status = (expression); !oxiward_status.ok()) { \
      return oxiward_status;                                                \
    }                                                                       \
  } while (false)

// `target` is a variable or a declaration with no comma in it, and `expression` an absl::StatusOr.
// This is several statements, so it needs braces under an `if`.
#define ASSIGN_OR_RETURN(target, expression) \
  OXIWARD_ASSIGN_OR_RETURN(OXIWARD_JOIN(oxiward_result_, __COUNTER__), target, expression)

// NOLINTBEGIN(bugprone-macro-parentheses): a declaration cannot stand in parentheses.
#define OXIWARD_ASSIGN_OR_RETURN(result, target, expression) \
  auto result = (expression);                                \
  if (!result.ok()) return std::move(result).status();       \
  target = *std::move(result)
// NOLINTEND(bugprone-macro-parentheses)
#define OXIWARD_JOIN(a, b) OXIWARD_JOIN_EXPANDED(a, b)
#define OXIWARD_JOIN_EXPANDED(a, b) a##b

namespace oxiward::runtime {

// The same error as "context: message". OK stays OK.
inline absl::Status WithContext(std::string_view context, const absl::Status& status) {
  if (status.ok()) return status;
  return {status.code(), absl::StrCat(std::string(context), ": ", status.message())};
}

// The message as a type that spdlog and the standard library take.
inline std::string Message(const absl::Status& status) {
  return static_cast<std::string>(status.message());
}

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_STATUS_H_
