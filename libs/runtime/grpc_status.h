#ifndef OXIWARD_LIBS_RUNTIME_GRPC_STATUS_H_
#define OXIWARD_LIBS_RUNTIME_GRPC_STATUS_H_

#include <string>

#include <absl/status/status.h>
#include <grpcpp/support/status.h>

namespace oxiward::runtime {

// The two libraries number their codes alike.
inline grpc::Status ToGrpc(const absl::Status& status) {
  return {static_cast<grpc::StatusCode>(status.code()), static_cast<std::string>(status.message())};
}

inline absl::Status FromGrpc(const grpc::Status& status) {
  return {static_cast<absl::StatusCode>(status.error_code()), status.error_message()};
}

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_GRPC_STATUS_H_
