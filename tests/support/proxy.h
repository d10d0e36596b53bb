#ifndef OXIWARD_TESTS_SUPPORT_PROXY_H_
#define OXIWARD_TESTS_SUPPORT_PROXY_H_

#include <atomic>
#include <string>
#include <thread>

#include "libs/runtime/files.h"

namespace oxiward::test {

// A loopback TCP proxy that stands for a network link, and fails as one does.
class Proxy {
 public:
  explicit Proxy(std::string target_address);
  ~Proxy();

  // What clients dial in place of the target.
  const std::string& address() const { return address_; }

  // Each has taken effect when it returns.
  // Closes every connection, and each new one at once.
  void Cut() { Become(Mode::kCut); }
  // Keeps connections open and passes nothing, not even their closing.
  void Swallow() { Become(Mode::kSwallow); }
  // New connections work again. Those that lost bytes stay silent, as behind a firewall that has
  // forgotten them.
  void Restore() { Become(Mode::kPass); }

 private:
  enum class Mode { kPass, kCut, kSwallow, kStop };

  void Become(Mode mode);
  void Serve();

  const std::string target_;
  const std::string address_;
  const runtime::UniqueFd listener_;
  std::atomic<Mode> wanted_ = Mode::kPass;
  std::atomic<Mode> mode_ = Mode::kPass;
  std::thread thread_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_PROXY_H_
