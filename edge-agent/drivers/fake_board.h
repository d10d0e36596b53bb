#ifndef OXIWARD_EDGE_AGENT_DRIVERS_FAKE_BOARD_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_FAKE_BOARD_H_

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <utility>

#include <gtest/gtest.h>

#include "edge-agent/drivers/descriptor.h"

namespace oxiward::edge {

// For tests: a microcontroller on a pseudo-terminal, with a link to it such as udev would make.
class FakeBoard {
 public:
  explicit FakeBoard(std::filesystem::path link) : link_(std::move(link)) {}

  const std::filesystem::path& port() const { return link_; }

  void Plug() {
    board_ = Descriptor(::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC));
    std::array<char, 64> name{};
    ASSERT_EQ(::unlockpt(board_.get()), 0);
    ASSERT_EQ(::ptsname_r(board_.get(), name.data(), name.size()), 0);
    std::filesystem::create_symlink(name.data(), link_);
  }

  void Unplug() {
    std::filesystem::remove(link_);
    board_ = {};
  }

  void Print(const std::string& text) const {
    ASSERT_EQ(::write(board_.get(), text.data(), text.size()), text.size());
  }

 private:
  std::filesystem::path link_;
  Descriptor board_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_FAKE_BOARD_H_
