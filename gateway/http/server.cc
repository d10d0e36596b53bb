#include "gateway/http/server.h"

#include <netinet/tcp.h>

#include <array>
#include <atomic>
#include <thread>
#include <utility>

#include <absl/base/thread_annotations.h>
#include <absl/strings/str_cat.h>
#include <absl/synchronization/mutex.h>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/asio/steady_timer.hpp>
#include <openssl/x509v3.h>

#include "gateway/http/transport.h"
#include "libs/runtime/address.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway::http {
namespace {

namespace ssl = boost::asio::ssl;
using boost::asio::ip::tcp;
using ErrorCode = boost::system::error_code;

// What waits in the kernel for a slow client is old when it arrives, so little may wait there.
constexpr int kUnsentBytes = 32 << 10;
// Accepting fails when descriptors run out, and retrying at once would spin.
constexpr std::chrono::milliseconds kAcceptRetry{100};

// Counts a connection for as long as it is held.
using Slot = std::shared_ptr<void>;

class PlainTransport final : public Transport {
 public:
  PlainTransport(tcp::socket socket, Slot slot, std::function<void(int)> adopt_http2)
      : slot_(std::move(slot)), socket_(std::move(socket)), adopt_http2_(std::move(adopt_http2)) {}

  void Open(Done done) override {
    const Done peeked = [this, done = std::move(done)](ErrorCode error, size_t bytes) {
      if (!error && adopt_http2_ && std::string_view(first_.data(), bytes) == "PRI ") {
        const int fd = socket_.release(error);
        if (!error) adopt_http2_(fd);
        error = boost::asio::error::eof;
      }
      done(error, 0);
    };
    socket_.async_receive(boost::asio::buffer(first_), tcp::socket::message_peek, peeked);
  }
  void Read(boost::asio::mutable_buffer buffer, Done done) override {
    socket_.async_read_some(buffer, std::move(done));
  }
  void Write(boost::asio::const_buffer buffer, Done done) override {
    socket_.async_write_some(buffer, std::move(done));
  }
  void Close() override {
    ErrorCode ignored;
    socket_.close(ignored);
  }

 private:
  Slot slot_;
  tcp::socket socket_;
  std::function<void(int)> adopt_http2_;
  std::array<char, 4> first_{};
};

class TlsTransport final : public Transport {
 public:
  TlsTransport(tcp::socket socket, Slot slot, std::shared_ptr<ssl::context> context)
      : slot_(std::move(slot)),
        context_(std::move(context)),
        stream_(std::move(socket), *context_) {}

  void Open(Done done) override {
    stream_.async_handshake(ssl::stream_base::server,
                            [done = std::move(done)](ErrorCode error) { done(error, 0); });
  }
  void Read(boost::asio::mutable_buffer buffer, Done done) override {
    stream_.async_read_some(buffer, std::move(done));
  }
  void Write(boost::asio::const_buffer buffer, Done done) override {
    stream_.async_write_some(buffer, std::move(done));
  }
  // Every message states its length, so nothing rests on TLS's closing alert.
  void Close() override {
    ErrorCode ignored;
    stream_.next_layer().close(ignored);
  }

 private:
  Slot slot_;
  std::shared_ptr<ssl::context> context_;
  ssl::stream<tcp::socket> stream_;
};

class AsioServer final : public Server {
 public:
  explicit AsioServer(Options options)
      : options_(std::move(options)), shared_{.limits = options_.limits} {}
  ~AsioServer() override { AsioServer::Stop(); }

  absl::Status Bind() {
    ASSIGN_OR_RETURN(const runtime::Address address, runtime::ParseAddress(options_.address));
    ErrorCode error;
    const auto found =
        tcp::resolver(io_).resolve(address.host, absl::StrCat(address.port), {}, error);
    tcp::endpoint endpoint(tcp::v6(), 0);
    // IPv4 is preferred, since some hosts have nothing else.
    for (const auto& entry : found) {
      if (endpoint.address().is_v6() || entry.endpoint().address().is_v4()) endpoint = entry;
    }
    if (!error) acceptor_.open(endpoint.protocol(), error);
    if (!error) acceptor_.set_option(tcp::acceptor::reuse_address(true), error);
    if (!error) acceptor_.bind(endpoint, error);
    if (!error) acceptor_.listen(tcp::acceptor::max_listen_connections, error);
    if (!error) port_ = acceptor_.local_endpoint(error).port();
    if (!error) return absl::OkStatus();
    return absl::UnavailableError(absl::StrCat("cannot listen on ", options_.address, ": ",
                                               error.message(), "; choose another address"));
  }

  absl::Status SetCertificate(const std::string& chain_pem, const std::string& key_pem) override {
    auto context = std::make_shared<ssl::context>(ssl::context::tls_server);
    SSL_CTX* native = context->native_handle();
    SSL_CTX_set_min_proto_version(native, TLS1_2_VERSION);
    SSL_CTX_set_cipher_list(native, "ECDHE+AESGCM:ECDHE+CHACHA20");
    // Without this, OpenSSL asks the terminal for an encrypted key's passphrase.
    SSL_CTX_set_default_passwd_cb(native, [](char*, int, int, void*) { return 0; });
    ErrorCode error;
    context->use_certificate_chain(boost::asio::buffer(chain_pem), error);
    if (!error) context->use_private_key(boost::asio::buffer(key_pem), ssl::context::pem, error);
    if (error || SSL_CTX_check_private_key(native) != 1) {
      return absl::InvalidArgumentError(
          "the HTTPS certificate and key must be a matching pair in PEM, with no passphrase");
    }
    const absl::MutexLock lock(&mutex_);
    tls_ = std::move(context);
    return absl::OkStatus();
  }

  bool CertificateCovers(const std::string& host) const override {
    const std::shared_ptr<ssl::context> context = tls();
    if (!context || host.empty()) return false;
    X509* certificate = SSL_CTX_get0_certificate(context->native_handle());
    return X509_check_ip_asc(certificate, host.c_str(), 0) == 1 ||
           X509_check_host(certificate, host.data(), host.size(),
                           X509_CHECK_FLAG_NEVER_CHECK_SUBJECT, nullptr) == 1;
  }

  absl::Time certificate_expiry() const override {
    const std::shared_ptr<ssl::context> context = tls();
    std::tm expiry{};
    ASN1_TIME_to_tm(X509_get0_notAfter(SSL_CTX_get0_certificate(context->native_handle())),
                    &expiry);
    return absl::FromTM(expiry, absl::UTCTimeZone());
  }

  void Start(Handler& handler) override {
    shared_.handler = &handler;
    Accept();
    thread_ = std::thread([this] { io_.run(); });
  }

  void Stop() override {
    io_.stop();
    if (thread_.joinable()) thread_.join();
  }

  uint16_t port() const override { return port_; }

  Counts counts() const override {
    const absl::MutexLock lock(&mutex_);
    return counts_;
  }

 private:
  std::shared_ptr<ssl::context> tls() const {
    const absl::MutexLock lock(&mutex_);
    return tls_;
  }

  void Accept() {
    acceptor_.async_accept([this](ErrorCode error, tcp::socket socket) {
      if (!error) {
        Serve(std::move(socket));
        return Accept();
      }
      retry_.expires_after(kAcceptRetry);
      retry_.async_wait([this](ErrorCode) { Accept(); });
    });
  }

  void Serve(tcp::socket socket) {
    ErrorCode error;
    const std::string peer = socket.remote_endpoint(error).address().to_string();
    Slot slot = error ? nullptr : TakeSlot(peer);
    if (!slot) return;
    socket.set_option(tcp::no_delay(true), error);
    setsockopt(socket.native_handle(), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &kUnsentBytes,
               sizeof kUnsentBytes);
    std::unique_ptr<Transport> transport;
    if (options_.tls) {
      transport = std::make_unique<TlsTransport>(std::move(socket), std::move(slot), tls());
    } else {
      transport = std::make_unique<PlainTransport>(std::move(socket), std::move(slot),
                                                   options_.adopt_http2);
    }
    ServeConnection(io_, std::move(transport), peer, shared_);
  }

  // Null if a limit has been reached.
  Slot TakeSlot(const std::string& peer) {
    const absl::MutexLock lock(&mutex_);
    if (counts_.connections >= options_.limits.connections ||
        by_address_[peer] >= options_.limits.connections_per_address) {
      ++counts_.connections_refused;
      return nullptr;
    }
    ++by_address_[peer];
    ++counts_.connections;
    return {this, [this, peer](void*) {
              const absl::MutexLock relock(&mutex_);
              --counts_.connections;
              if (--by_address_[peer] == 0) by_address_.erase(peer);
            }};
  }

  const Options options_;
  SharedState shared_;
  uint16_t port_ = 0;

  mutable absl::Mutex mutex_;
  std::shared_ptr<ssl::context> tls_ ABSL_GUARDED_BY(mutex_);
  std::map<std::string, size_t> by_address_ ABSL_GUARDED_BY(mutex_);
  Counts counts_ ABSL_GUARDED_BY(mutex_);

  // Destroying this destroys the connections, which use the members above.
  boost::asio::io_context io_;
  tcp::acceptor acceptor_{io_};
  boost::asio::steady_timer retry_{io_};
  std::thread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Server>> Server::Listen(Options options) {
  auto server = std::make_unique<AsioServer>(std::move(options));
  RETURN_IF_ERROR(server->Bind());
  return std::unique_ptr<Server>(std::move(server));
}

}  // namespace oxiward::gateway::http
