#ifndef OXIWARD_EDGE_AGENT_DRIVERS_SCRATCH_FOLDER_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_SCRATCH_FOLDER_H_

#include <cstdlib>
#include <filesystem>
#include <string>

#include <gtest/gtest.h>

namespace oxiward::edge {

// For the drivers' tests, which are also built where tests/support is not: a folder that lasts as
// long as this object.
class ScratchFolder {
 public:
  ScratchFolder() { EXPECT_NE(::mkdtemp(path_.data()), nullptr); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { std::filesystem::remove_all(path_); }

  std::filesystem::path operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_ = ::testing::TempDir() + "oxiward-drivers-XXXXXX";
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_SCRATCH_FOLDER_H_
