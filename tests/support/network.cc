#include "tests/support/network.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <mutex>
#include <random>
#include <system_error>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include "libs/runtime/address.h"
#include "tests/support/wait.h"

namespace oxiward::test {
namespace {

// Under the range from which the kernel numbers outgoing connections, so that none takes a port
// while its server is being restarted.
constexpr int kFirstTestPort = 12000;
constexpr int kLastTestPort = 32000;

sockaddr_in Loopback(const std::string& address) {
  const absl::StatusOr<runtime::Address> parsed = runtime::ParseAddress(address);
  if (!parsed.ok() || !parsed->IsLoopback()) throw std::runtime_error(address + " is not loopback");
  sockaddr_in place{.sin_family = AF_INET, .sin_port = htons(parsed->port)};
  if (inet_pton(AF_INET, parsed->host.c_str(), &place.sin_addr) != 1) {
    place.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  }
  return place;
}

runtime::UniqueFd NewSocket(int family) {
  return runtime::UniqueFd(socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0));
}

template <typename Place>
bool BindTo(const runtime::UniqueFd& socket, const Place& place) {
  return bind(socket.get(), reinterpret_cast<const sockaddr*>(&place), sizeof place) == 0;
}

// An abstract socket's name is a lock among tests that the kernel frees when its holder ends.
bool Reserve(int port) {
  sockaddr_un name{.sun_family = AF_UNIX};
  absl::StrCat("oxiward-test-port-", port).copy(name.sun_path + 1, sizeof name.sun_path - 1);
  runtime::UniqueFd lock = NewSocket(AF_UNIX);
  if (!BindTo(lock, name)) return false;
  static std::mutex mutex;
  static std::vector<runtime::UniqueFd> held;
  const std::lock_guard guard(mutex);
  held.push_back(std::move(lock));
  return true;
}

}  // namespace

int FreePort() {
  std::random_device random;
  for (int attempt = 0; attempt < 1000; ++attempt) {
    const int port = std::uniform_int_distribution(kFirstTestPort, kLastTestPort)(random);
    if (Reserve(port) && BindTo(NewSocket(AF_INET), Loopback(absl::StrCat("127.0.0.1:", port)))) {
      return port;
    }
  }
  throw std::runtime_error("no port is free");
}

std::string FreeAddress() { return absl::StrCat("127.0.0.1:", FreePort()); }

runtime::UniqueFd Connect(const std::string& address) {
  const sockaddr_in place = Loopback(address);
  runtime::UniqueFd connection = NewSocket(AF_INET);
  const int on = 1;
  setsockopt(connection.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  const timeval patience = absl::ToTimeval(kPatience);
  setsockopt(connection.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  if (connect(connection.get(), reinterpret_cast<const sockaddr*>(&place), sizeof place) != 0) {
    return runtime::UniqueFd();
  }
  return connection;
}

runtime::UniqueFd Listen(const std::string& address) {
  runtime::UniqueFd listener = NewSocket(AF_INET);
  const int on = 1;
  setsockopt(listener.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  setsockopt(listener.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  if (!BindTo(listener, Loopback(address)) || listen(listener.get(), SOMAXCONN) != 0) {
    throw std::system_error(errno, std::generic_category(), "listening on " + address);
  }
  return listener;
}

HttpResponse HttpGet(const std::string& address, const std::string& path) {
  const runtime::UniqueFd connection = Connect(address);
  const std::string request =
      absl::StrCat("GET ", path, " HTTP/1.0\r\nHost: ", address, "\r\n\r\n");
  if (!connection || send(connection.get(), request.data(), request.size(), MSG_NOSIGNAL) < 0) {
    return {};
  }
  std::string raw;
  std::array<char, 16384> buffer = {};
  for (ssize_t got = 0; (got = read(connection.get(), buffer.data(), buffer.size())) > 0;) {
    raw.append(buffer.data(), got);
  }
  HttpResponse response;
  const size_t blank_line = raw.find("\r\n\r\n");
  if (blank_line == std::string::npos ||
      !absl::SimpleAtoi(raw.substr(raw.find(' ') + 1, 3), &response.status)) {
    return {};
  }
  response.body = raw.substr(blank_line + 4);
  return response;
}

}  // namespace oxiward::test
