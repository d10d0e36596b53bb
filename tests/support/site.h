#ifndef OXIWARD_TESTS_SUPPORT_SITE_H_
#define OXIWARD_TESTS_SUPPORT_SITE_H_

#include <memory>
#include <string>

#include "libs/access/authority.h"
#include "libs/access/security.h"
#include "tests/support/temp_dir.h"

// Link oxiward_test_site.
namespace oxiward::test {

// A certificate authority, and the --certs folders that it has issued.
class Site {
 public:
  Site();

  // Returns the folder, which is the same for the same name. Issuing again renews it.
  std::string Issue(const access::Identity& who, absl::Duration valid_for = absl::Hours(24)) const;
  // Issues a certificate, and loads it as a program would.
  std::unique_ptr<access::Security> Join(const access::Identity& who) const;
  // Revokes by serial or name, and copies the new list to the holder of the name `tell`.
  void Revoke(const std::string& which, const std::string& tell) const;

  std::string authority() const { return folder_ / "authority"; }
  std::string FolderOf(const std::string& name) const { return folder_ / ("holder-" + name); }

 private:
  TempDir folder_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_TESTS_SUPPORT_SITE_H_
