#include "tests/support/proxy.h"

#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <list>
#include <vector>

#include "tests/support/network.h"
#include "tests/support/wait.h"

namespace oxiward::test {
namespace {

// One client's connection and its twin to the target.
struct Link {
  std::array<runtime::UniqueFd, 2> ends;
  // What was read from the other end and is still to be written to this one.
  std::array<std::string, 2> owed;
  bool silent = false;

  void Watch(std::vector<pollfd>& watched) const {
    for (const int side : {0, 1}) {
      const int events = (owed[1 - side].empty() ? POLLIN : 0) | (owed[side].empty() ? 0 : POLLOUT);
      watched.push_back({.fd = ends[side].get(), .events = static_cast<int16_t>(events)});
    }
  }

  // Moves what it can from one end to the other, without waiting.
  void Pump(int from, bool swallowing) {
    std::string& pending = owed[1 - from];
    if (ends[from] && pending.empty()) {
      std::array<char, 65536> buffer;
      const ssize_t got = recv(ends[from].get(), buffer.data(), buffer.size(), MSG_DONTWAIT);
      if (got < 0 && errno == EAGAIN) return;
      silent = silent || swallowing;
      if (got <= 0) return Close(from);
      if (!silent) pending.assign(buffer.data(), got);
    }
    if (pending.empty()) return;
    const ssize_t sent =
        send(ends[1 - from].get(), pending.data(), pending.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent >= 0 || errno != EAGAIN) pending.erase(0, sent >= 0 ? sent : pending.size());
  }

  void Close(int side) {
    ends[side] = runtime::UniqueFd();
    if (!silent) ends[1 - side] = runtime::UniqueFd();
  }
};

}  // namespace

Proxy::Proxy(std::string target_address)
    : target_(std::move(target_address)),
      address_(FreeAddress()),
      listener_(Listen(address_)),
      thread_([this] { Serve(); }) {}

Proxy::~Proxy() {
  wanted_ = Mode::kStop;
  thread_.join();
}

void Proxy::Become(Mode mode) {
  wanted_ = mode;
  if (!Eventually([&] { return mode_ == mode; })) throw std::runtime_error("the proxy is stuck");
}

void Proxy::Serve() {
  constexpr int kNoticeModeMs = 50;
  std::list<Link> links;
  for (Mode mode = wanted_; mode != Mode::kStop; mode = wanted_) {
    std::erase_if(links, [mode](const Link& link) {
      return mode == Mode::kCut || (!link.ends[0] && !link.ends[1]);
    });
    mode_ = mode;

    std::vector<pollfd> watched = {{.fd = listener_.get(), .events = POLLIN}};
    for (const Link& link : links) link.Watch(watched);
    poll(watched.data(), watched.size(), kNoticeModeMs);

    const bool swallowing = mode == Mode::kSwallow;
    for (Link& link : links) {
      link.Pump(0, swallowing);
      link.Pump(1, swallowing);
    }
    if ((watched[0].revents & POLLIN) == 0) continue;
    Link link;
    link.silent = swallowing;
    link.ends[0] = runtime::UniqueFd(accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC));
    if (mode == Mode::kPass) link.ends[1] = Connect(target_);
    if (swallowing || link.ends[1]) links.push_back(std::move(link));
  }
}

}  // namespace oxiward::test
