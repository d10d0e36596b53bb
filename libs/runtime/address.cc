#include "libs/runtime/address.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>

#include <algorithm>
#include <memory>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include "libs/runtime/files.h"
#include "libs/text/decoder.h"

namespace oxiward::runtime {
namespace {

constexpr int kLastPort = 65535;

bool IsHostName(std::string_view host) {
  return std::all_of(host.begin(), host.end(), [](char c) {
    return absl::ascii_isalnum(c) || c == '.' || c == '-' || c == '_';
  });
}

bool IsIpv6(const std::string& host) {
  in6_addr parsed{};
  return inet_pton(AF_INET6, host.c_str(), &parsed) == 1;
}

}  // namespace

std::string Address::ToString() const {
  return IsIpv6(host) ? absl::StrCat("[", host, "]:", port) : absl::StrCat(host, ":", port);
}

bool Address::IsLoopback() const {
  in_addr v4{};
  if (inet_pton(AF_INET, host.c_str(), &v4) == 1) return ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET;
  in6_addr v6{};
  if (inet_pton(AF_INET6, host.c_str(), &v6) == 1) return IN6_IS_ADDR_LOOPBACK(&v6);
  return absl::EqualsIgnoreCase(host, "localhost");
}

absl::StatusOr<Address> ParseAddress(std::string_view text) {
  const absl::Status refusal = absl::InvalidArgumentError(absl::StrCat(
      text::Quote(text), " is not an address: write HOST:PORT, such as 127.0.0.1:7400"));
  const size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return refusal;

  Address address{.host = std::string(text.substr(0, colon))};
  const std::string port(text.substr(colon + 1));
  if (!std::all_of(port.begin(), port.end(), absl::ascii_isdigit) ||
      !absl::SimpleAtoi(port, &address.port) || address.port > kLastPort) {
    return refusal;
  }
  if (address.host.empty()) address.host = "0.0.0.0";
  if (address.host.starts_with('[') && address.host.ends_with(']')) {
    address.host = address.host.substr(1, address.host.size() - 2);
    if (!IsIpv6(address.host)) return refusal;
  } else if (!IsHostName(address.host)) {
    return refusal;
  }
  return address;
}

absl::Status ExplainListenFailure(const Address& address) {
  const std::string what = "cannot listen on " + address.ToString();
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error =
          getaddrinfo(address.host.c_str(), absl::StrCat(address.port).c_str(), &hints, &found)) {
    return absl::InvalidArgumentError(absl::StrCat(what, ": ", gai_strerror(error)));
  }
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(found, freeaddrinfo);
  for (const addrinfo* each = found; each != nullptr; each = each->ai_next) {
    const UniqueFd probe(socket(each->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const int on = 1;
    setsockopt(probe.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (!probe || bind(probe.get(), each->ai_addr, each->ai_addrlen) == 0) continue;
    if (errno != EADDRINUSE) return ErrnoError(what);
    return absl::UnavailableError(
        what + ": the port is in use; stop the program that has it, or choose another port");
  }
  return absl::UnavailableError(what);
}

}  // namespace oxiward::runtime
