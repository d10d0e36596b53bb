#ifndef OXIWARD_BENCH_WARD_SITE_H_
#define OXIWARD_BENCH_WARD_SITE_H_

#include <memory>
#include <string>

#include <grpcpp/security/credentials.h>

#include "libs/access/security.h"
#include "tests/support/process.h"
#include "tests/support/temp_dir.h"

namespace oxiward::bench {

// The certificates of a benchmark's site, or their absence.
class Site {
 public:
  // With `tls`, each of `beds` gets a certificate of its own.
  Site(bool tls, int beds);

  // --certs for a processor, or --insecure.
  test::Arguments ServerFlags() const;
  std::shared_ptr<grpc::ChannelCredentials> EdgeCredentials(int bed) const;
  const access::Security& viewer() const { return *viewer_; }

 private:
  void Issue(const access::Identity& who) const;

  const bool tls_;
  test::TempDir folder_;
  std::unique_ptr<access::Security> viewer_;
};

}  // namespace oxiward::bench

#endif  // OXIWARD_BENCH_WARD_SITE_H_
