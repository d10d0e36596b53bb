#include "services/exporter/mllp.h"

#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include <absl/strings/str_cat.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"

namespace oxiward::exporter {
namespace {

constexpr char kFrameStart = '\x0B';
constexpr std::string_view kFrameEnd = "\x1C\r";
// How often a wait looks for a stop request.
constexpr int kPollSliceMs = 100;

using TlsContext = std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)>;

// The oldest of this thread's OpenSSL errors, which is the cause of the rest.
std::string TakeTlsError(const char* otherwise) {
  const char* reason = ERR_reason_error_string(ERR_peek_error());
  ERR_clear_error();
  return reason != nullptr ? reason : otherwise;
}

absl::StatusOr<TlsContext> LoadTls(const TlsOptions& tls) {
  TlsContext context(SSL_CTX_new(TLS_client_method()), SSL_CTX_free);
  if (!context) return absl::InternalError(TakeTlsError("OpenSSL cannot start"));
  SSL_CTX_set_min_proto_version(context.get(), TLS1_2_VERSION);
  SSL_CTX_set_verify(context.get(), SSL_VERIFY_PEER, nullptr);
  // Nobody is there to type a key's password.
  SSL_CTX_set_default_passwd_cb(context.get(), [](char*, int, int, void*) { return -1; });
  const auto unusable = [](const std::filesystem::path& file, const char* what) {
    return absl::InvalidArgumentError(absl::StrCat(
        file.string(), ": ", TakeTlsError("cannot be read"), "; give ", what, " as a PEM file"));
  };
  if (SSL_CTX_load_verify_file(context.get(), tls.authority.c_str()) != 1) {
    return unusable(tls.authority, "the certificate of the receiver's authority");
  }
  if (tls.certificate.empty()) return context;
  if (SSL_CTX_use_certificate_chain_file(context.get(), tls.certificate.c_str()) != 1) {
    return unusable(tls.certificate, "the exporter's certificate");
  }
  if (SSL_CTX_use_PrivateKey_file(context.get(), tls.key.c_str(), SSL_FILETYPE_PEM) != 1) {
    return unusable(tls.key, "that certificate's unencrypted key");
  }
  return context;
}

absl::Status CheckInTime(absl::Duration deadline) {
  if (runtime::StopRequested()) return absl::CancelledError("stopping");
  if (runtime::MonotonicNow() >= deadline) return absl::DeadlineExceededError("no answer in time");
  return absl::OkStatus();
}

absl::Status AwaitSocket(int socket, int16_t events, absl::Duration deadline) {
  pollfd request = {.fd = socket, .events = events};
  do {
    RETURN_IF_ERROR(CheckInTime(deadline));
  } while (poll(&request, 1, kPollSliceMs) <= 0);
  return absl::OkStatus();
}

absl::StatusOr<runtime::UniqueFd> DialOne(const addrinfo& peer, absl::Duration deadline) {
  runtime::UniqueFd fd(socket(peer.ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  if (!fd || (connect(fd.get(), peer.ai_addr, peer.ai_addrlen) != 0 && errno != EINPROGRESS)) {
    return runtime::ErrnoError("cannot connect");
  }
  RETURN_IF_ERROR(AwaitSocket(fd.get(), POLLOUT, deadline));
  int error = 0;
  socklen_t size = sizeof(error);
  if (getsockopt(fd.get(), SOL_SOCKET, SO_ERROR, &error, &size) == 0 && error == 0) return fd;
  if (error != 0) errno = error;
  return runtime::ErrnoError("cannot connect");
}

absl::StatusOr<runtime::UniqueFd> DialAny(const runtime::Address& address,
                                          absl::Duration deadline) {
  const addrinfo hints = {.ai_socktype = SOCK_STREAM};
  addrinfo* first = nullptr;
  const int error =
      getaddrinfo(address.host.c_str(), std::to_string(address.port).c_str(), &hints, &first);
  if (error != 0) return absl::UnavailableError(gai_strerror(error));
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> owner(first, freeaddrinfo);
  for (const addrinfo* peer = first;; peer = peer->ai_next) {
    if (peer->ai_next == nullptr) return DialOne(*peer, deadline);
    // An address that swallows packets must leave time for the others.
    if (auto fd = DialOne(*peer, (runtime::MonotonicNow() + deadline) / 2); fd.ok()) return fd;
  }
}

}  // namespace

std::optional<std::string> TakeFrame(std::string& received) {
  const size_t end = received.find(kFrameEnd);
  if (end == std::string::npos) return std::nullopt;
  const size_t mark = received.rfind(kFrameStart, end);
  const size_t start = mark == std::string::npos ? 0 : mark + 1;
  std::string content = received.substr(start, end - start);
  received.erase(0, end + kFrameEnd.size());
  return content;
}

void Mllp::FreeBio::operator()(bio_st* bio) const { BIO_free_all(bio); }

absl::StatusOr<Mllp> Mllp::Create(std::string_view address, TlsOptions tls) {
  ASSIGN_OR_RETURN(runtime::Address parsed, runtime::ParseAddress(address));
  if (parsed.port == 0) return absl::InvalidArgumentError("the receiver's port cannot be 0");
  if (!tls.authority.empty()) RETURN_IF_ERROR(LoadTls(tls).status());
  return Mllp(std::move(parsed), std::move(tls));
}

absl::Status Mllp::Connect(absl::Duration deadline) {
  received_.clear();
  // Nothing is awaited now, so what has come is a late answer, or the receiver's closing.
  for (std::array<char, 4096> stray; stream_;) {
    RETURN_IF_ERROR(CloseOnError(CheckInTime(deadline)));
    if (BIO_read(stream_.get(), stray.data(), stray.size()) > 0) continue;
    if (BIO_should_retry(stream_.get())) return absl::OkStatus();
    stream_.reset();
  }
  ERR_clear_error();
  ASSIGN_OR_RETURN(socket_, DialAny(address_, deadline));
  stream_.reset(BIO_new_socket(socket_.get(), BIO_NOCLOSE));
  return tls_.authority.empty() ? absl::OkStatus() : CloseOnError(StartTls(deadline));
}

absl::Status Mllp::StartTls(absl::Duration deadline) {
  ASSIGN_OR_RETURN(const TlsContext context, LoadTls(tls_));
  BIO* const filter = BIO_new_ssl(context.get(), /*client=*/1);
  if (filter == nullptr) return absl::InternalError(TakeTlsError("OpenSSL cannot start"));
  stream_.reset(BIO_push(filter, stream_.release()));
  SSL* session = nullptr;
  BIO_get_ssl(filter, &session);
  const char* const host = address_.host.c_str();
  if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session), host) != 1 &&
      (SSL_set1_host(session, host) != 1 || SSL_set_tlsext_host_name(session, host) != 1)) {
    return absl::InvalidArgumentError(TakeTlsError("no certificate can name this host"));
  }
  ERR_clear_error();
  while (BIO_do_handshake(filter) <= 0) {
    if (const int64_t verdict = SSL_get_verify_result(session); verdict != X509_V_OK) {
      return absl::UnauthenticatedError(
          absl::StrCat("its certificate is refused: ", X509_verify_cert_error_string(verdict)));
    }
    RETURN_IF_ERROR(AwaitRetry(deadline));
  }
  return absl::OkStatus();
}

absl::Status Mllp::Send(std::string_view message, absl::Duration deadline) {
  const std::string frame = std::string(1, kFrameStart).append(message).append(kFrameEnd);
  for (size_t sent = 0; sent < frame.size();) {
    const int count = BIO_write(stream_.get(), &frame[sent], static_cast<int>(frame.size() - sent));
    if (count <= 0) RETURN_IF_ERROR(CloseOnError(AwaitRetry(deadline)));
    sent += std::max(count, 0);
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> Mllp::Receive(absl::Duration deadline) {
  for (std::array<char, 4096> buffer;;) {
    RETURN_IF_ERROR(CloseOnError(CheckInTime(deadline)));
    if (std::optional<std::string> frame = TakeFrame(received_)) return *std::move(frame);
    if (received_.size() > kMostReplyBytes) {
      return CloseOnError(
          absl::ResourceExhaustedError("its answer is over 64 KiB, or is not MLLP"));
    }
    const int count = BIO_read(stream_.get(), buffer.data(), buffer.size());
    if (count <= 0) RETURN_IF_ERROR(CloseOnError(AwaitRetry(deadline)));
    received_.append(buffer.data(), std::max(count, 0));
  }
}

absl::Status Mllp::AwaitRetry(absl::Duration deadline) {
  if (!BIO_should_retry(stream_.get())) {
    return absl::UnavailableError(TakeTlsError("it closed the connection"));
  }
  return AwaitSocket(socket_.get(), BIO_should_write(stream_.get()) ? POLLOUT : POLLIN, deadline);
}

absl::Status Mllp::CloseOnError(absl::Status status) {
  if (status.ok()) return status;
  stream_.reset();
  socket_ = runtime::UniqueFd();
  return status;
}

}  // namespace oxiward::exporter
