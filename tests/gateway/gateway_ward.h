#ifndef OXIWARD_TESTS_GATEWAY_GATEWAY_WARD_H_
#define OXIWARD_TESTS_GATEWAY_GATEWAY_WARD_H_

#include <memory>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "gateway/testing/web_client.h"
#include "libs/access/security.h"
#include "libs/client/station.h"
#include "tests/support/network.h"
#include "tests/support/ward.h"

namespace oxiward::test {

// A ward with a real gateway in front of it.
class GatewayWard : public ::testing::Test {
 protected:
  // Follows the ward's first `processors`, whether they run or not. It is --insecure unless `more`
  // has --certs, and its addresses are the same each time.
  void StartGateway(size_t processors = 1, const Arguments& more = {});
  // Waits until it follows this many.
  [[nodiscard]] bool Follows(int processors) const;
  // Streams steady values for longer than any test runs.
  Process& StartBed(const std::string& bed, double spo2, Arguments more = {});

  Json Bed(const std::string& id) const;
  // The bed's alarm of this kind, once there is one.
  Json WaitForAlarm(const std::string& bed, const std::string& kind) const;
  [[nodiscard]] bool WaitForNumbers(const std::string& bed) const;
  Reply Acknowledge(const Json& alarm) const;
  // Admits, and waits until the stay is stored. Returns its id.
  std::string Admit(const std::string& bed, const std::string& patient_json) const;

  client::Station Dial(const std::string& address, const access::SecurityOptions& options);

  Ward ward;
  WebClient web{FreeAddress()};
  const std::string grpc_address = FreeAddress();
  const std::string metrics_address = FreeAddress();
  std::unique_ptr<Process> gateway;

 private:
  std::vector<std::unique_ptr<access::Security>> securities_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_GATEWAY_GATEWAY_WARD_H_
