#ifndef OXIWARD_TESTS_ACCESS_SECURE_WARD_H_
#define OXIWARD_TESTS_ACCESS_SECURE_WARD_H_

#include <memory>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <google/protobuf/descriptor.h>
#include <gtest/gtest.h>

#include "libs/client/station.h"
#include "tests/support/site.h"
#include "tests/support/ward.h"

namespace oxiward::test {

// Every method of every service in the protos.
std::vector<const google::protobuf::MethodDescriptor*> AllMethods();

// Calls a method of any shape with one request, in text format, and returns its first response
// likewise. That is empty if the call ends well with none.
absl::StatusOr<std::string> CallByName(const std::shared_ptr<grpc::Channel>& channel,
                                       const std::string& method, const std::string& request,
                                       const access::Identity& acting_for = {});

// A real processor that demands certificates.
class SecureWard : public testing::Test {
 protected:
  // A channel to the processor, with a new certificate for `who`.
  std::shared_ptr<grpc::Channel> ChannelOf(const access::Identity& who);
  // Starts an edge whose certificate is for `bed`, and is named as the bed is with '-' for '/'.
  Process& StartEdge(const std::string& bed, Arguments source);
  // Revokes one certificate, and waits until the processor knows.
  void Revoke(const std::string& which);

  Site site_;
  Ward ward_;
  Process& processor_ = ward_.StartProcessor(
      0, {"--log-level", "debug", "--certs",
          site_.Issue({.name = "processor", .role = access::Role::kProcessor})});

 private:
  std::vector<std::unique_ptr<access::Security>> holders_;
  int revocations_ = 0;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_ACCESS_SECURE_WARD_H_
