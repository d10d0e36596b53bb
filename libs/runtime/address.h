#ifndef OXIWARD_LIBS_RUNTIME_ADDRESS_H_
#define OXIWARD_LIBS_RUNTIME_ADDRESS_H_

#include <string>
#include <string_view>

#include <absl/status/statusor.h>

namespace oxiward::runtime {

struct Address {
  // A name or an IP address, without brackets.
  std::string host;
  // To a listener, 0 means any free port.
  int port = 0;

  // "host:port" or "[::1]:port".
  std::string ToString() const;
  // True for "localhost", 127.0.0.0/8 and ::1. No name is looked up, since what it stands for may
  // change after the check.
  bool IsLoopback() const;
};

// Takes "host:port", "[::1]:port", or ":port" for 0.0.0.0.
absl::StatusOr<Address> ParseAddress(std::string_view text);

// The error for a listener that would not start, where its library does not say why.
absl::Status ExplainListenFailure(const Address& address);

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_ADDRESS_H_
