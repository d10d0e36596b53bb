#ifndef OXIWARD_TESTS_SUPPORT_TEMP_DIR_H_
#define OXIWARD_TESTS_SUPPORT_TEMP_DIR_H_

#include <filesystem>
#include <string>
#include <string_view>

// Throughout tests/support, a failure to set something up throws, which fails the test.
namespace oxiward::test {

// A new folder, removed with all that it holds when this goes.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::filesystem::path& path() const { return path_; }
  std::string operator/(std::string_view name) const { return path_ / name; }
  // Returns the file's path.
  std::string Write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_TEMP_DIR_H_
