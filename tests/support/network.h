#ifndef OXIWARD_TESTS_SUPPORT_NETWORK_H_
#define OXIWARD_TESTS_SUPPORT_NETWORK_H_

#include <string>

#include "libs/runtime/files.h"

namespace oxiward::test {

// A loopback port that is free, and that no other test gets while this process lives.
int FreePort();
// "127.0.0.1:" and a FreePort.
std::string FreeAddress();

// A TCP connection to a loopback address, or no descriptor if it is refused.
runtime::UniqueFd Connect(const std::string& address);
// A listening socket on a loopback address.
runtime::UniqueFd Listen(const std::string& address);

struct HttpResponse {
  // 0 if there was no answer.
  int status = 0;
  std::string body;
};

// A plain HTTP/1.0 GET from a loopback address.
HttpResponse HttpGet(const std::string& address, const std::string& path);

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_NETWORK_H_
