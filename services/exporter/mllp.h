#ifndef OXIWARD_SERVICES_EXPORTER_MLLP_H_
#define OXIWARD_SERVICES_EXPORTER_MLLP_H_

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "libs/runtime/address.h"
#include "libs/runtime/files.h"

struct bio_st;

namespace oxiward::exporter {

// No acknowledgement is near this long.
inline constexpr size_t kMostReplyBytes = size_t{64} << 10;

// Takes the first whole frame's content out of `received`, with anything before it.
std::optional<std::string> TakeFrame(std::string& received);

struct TlsOptions {
  std::filesystem::path authority;  // Empty means no TLS.
  // For a receiver that demands a client's certificate.
  std::filesystem::path certificate;
  std::filesystem::path key;
};

// A client's end of the Minimal Lower Layer Protocol. Deadlines are on the monotonic clock, and
// every wait ends early when the process is asked to stop. Any error closes the connection. Not
// thread-safe.
class Mllp {
 public:
  // Refuses a bad address, and TLS files that cannot be used. The files are read again for each
  // connection, so they can be renewed in place.
  static absl::StatusOr<Mllp> Create(std::string_view address, TlsOptions tls);

  // Makes sure that there is a connection, and that the receiver has not closed it.
  absl::Status Connect(absl::Duration deadline);
  // These two REQUIRE that Connect succeeded, and nothing failed since.
  absl::Status Send(std::string_view message, absl::Duration deadline);
  absl::StatusOr<std::string> Receive(absl::Duration deadline);

 private:
  struct FreeBio {
    void operator()(bio_st* bio) const;
  };

  Mllp(runtime::Address address, TlsOptions tls)
      : address_(std::move(address)), tls_(std::move(tls)) {}

  absl::Status StartTls(absl::Duration deadline);
  // After a call on `stream_` that did nothing: waits until it is worth repeating.
  absl::Status AwaitRetry(absl::Duration deadline);
  absl::Status CloseOnError(absl::Status status);

  runtime::Address address_;
  TlsOptions tls_;
  runtime::UniqueFd socket_;
  std::unique_ptr<bio_st, FreeBio> stream_;  // Over `socket_`.
  std::string received_;
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_MLLP_H_
