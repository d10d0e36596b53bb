// One client's connection, first as HTTP and then perhaps as a WebSocket. Everything here runs on
// the server's thread.

#include <atomic>
#include <optional>
#include <utility>

#include <absl/strings/ascii.h>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "gateway/http/transport.h"

namespace oxiward::gateway::http {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace websocket = beast::websocket;
using beast::error_code;
using BeastRequest = beast::http::request<beast::http::string_body>;

// Closing with unread input resets the connection, and the client would lose the refusal.
constexpr absl::Duration kLinger = absl::Seconds(2);
constexpr size_t kTlsRecordBytes = 16 << 10;
// The client has nothing to say on a stream.
constexpr size_t kMaxClientMessageBytes = 128;
constexpr uint16_t kCloseSessionEnded = 4401;

// Presents a Transport as the AsyncStream that Beast wants, which dictates the names.
// NOLINTBEGIN(readability-identifier-naming)
class AsyncTransport {
 public:
  using executor_type = asio::io_context::executor_type;

  AsyncTransport(executor_type executor, std::unique_ptr<Transport> transport)
      : executor_(std::move(executor)), transport_(std::move(transport)) {}

  executor_type get_executor() { return executor_; }
  Transport* operator->() { return transport_.get(); }

  template <typename Buffers, typename Callback>
  void async_read_some(const Buffers& buffers, Callback&& callback) {
    transport_->Read(beast::buffers_front(buffers), Erase(std::forward<Callback>(callback)));
  }

  // Gathers the pieces, or each header would be a packet of its own.
  template <typename Buffers, typename Callback>
  void async_write_some(const Buffers& buffers, Callback&& callback) {
    gathered_.resize(std::min(beast::buffer_bytes(buffers), kTlsRecordBytes));
    asio::buffer_copy(asio::buffer(gathered_), buffers);
    transport_->Write(asio::buffer(gathered_), Erase(std::forward<Callback>(callback)));
  }

  friend void beast_close_socket(AsyncTransport& stream) { stream->Close(); }

  template <typename Callback>
  friend void async_teardown(beast::role_type, AsyncTransport& stream, Callback&& callback) {
    stream->Close();
    asio::post(stream.executor_,
               beast::bind_front_handler(std::forward<Callback>(callback), error_code()));
  }

 private:
  // Beast's callbacks cannot be copied, and a std::function must be.
  template <typename Callback>
  static Transport::Done Erase(Callback&& callback) {
    return [held = std::make_shared<std::decay_t<Callback>>(std::forward<Callback>(callback))](
               error_code error, size_t bytes) { (*held)(error, bytes); };
  }

  executor_type executor_;
  std::unique_ptr<Transport> transport_;
  std::vector<char> gathered_;
};
// NOLINTEND(readability-identifier-naming)

Request ToRequest(BeastRequest& message, const std::string& peer) {
  Request request{.method = message.method_string().to_string(),
                  .target = message.target().to_string(),
                  .body = std::move(message.body()),
                  .peer = peer,
                  .wants_websocket = websocket::is_upgrade(message)};
  for (const auto& field : message) {
    std::string& value = request.headers[absl::AsciiStrToLower(field.name_string().to_string())];
    absl::StrAppend(&value, value.empty() ? "" : "; ", field.value().to_string());
  }
  return request;
}

websocket::close_reason CloseReason(const absl::Status& status) {
  if (absl::IsUnauthenticated(status)) return {kCloseSessionEnded};
  if (absl::IsResourceExhausted(status)) return {websocket::close_code::try_again_later};
  return {websocket::close_code::going_away};
}

class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(asio::io_context& io, std::unique_ptr<Transport> transport, std::string peer,
             SharedState& shared)
      : io_(io),
        handler_(*shared.handler),
        limits_(shared.limits),
        all_unsent_bytes_(shared.unsent_bytes),
        peer_(std::move(peer)),
        socket_(io.get_executor(), std::move(transport)),
        deadline_(io) {}
  ~Connection() { all_unsent_bytes_ -= unsent_bytes_; }

  void Start() {
    CloseAfter(limits_.request_time);
    transport()->Open(Then(&Connection::ReadRequest));
  }

 private:
  AsyncTransport& transport() { return socket_.next_layer(); }

  // A callback that keeps the connection alive and goes on to `step`, or closes after an error.
  Transport::Done Then(void (Connection::*step)()) {
    return [self = shared_from_this(), step](error_code error, size_t) {
      error ? self->Close() : (*self.*step)();
    };
  }

  void CloseAfter(absl::Duration time) {
    deadline_.expires_after(absl::ToChronoMilliseconds(time));
    deadline_.async_wait([weak = weak_from_this()](error_code error) {
      const auto self = weak.lock();
      // A wait that has already finished is not cancelled by setting a new time.
      if (!error && self && self->deadline_.expiry() <= std::chrono::steady_clock::now()) {
        self->Close();
      }
    });
  }

  void Close() {
    stream_.reset();
    transport()->Close();
  }

  void ReadRequest() {
    parser_.emplace();
    parser_->header_limit(limits_.header_bytes);
    parser_->body_limit(limits_.body_bytes);
    CloseAfter(limits_.request_time);
    Receive();
  }

  // Parses what has arrived, a part of the request at a time, and reads more if that is needed.
  void Receive() {
    error_code error;
    while (!error && input_.size() > 0 && !parser_->is_done()) {
      const bool in_header = !parser_->is_header_done();
      const size_t used = parser_->put(input_.data(), error);
      input_.consume(used);
      // Beast's own limit leaves out the request line and what it has already parsed.
      if (in_header && (header_bytes_ += used) > limits_.header_bytes) {
        error = beast::http::error::header_limit;
      }
    }
    if (error && error != beast::http::error::need_more) return Refuse(error);
    if (parser_->is_done()) return Dispatch();
    // A chunk's size line has no limit of its own.
    if (input_.size() > limits_.header_bytes) return Refuse(beast::http::error::header_limit);
    transport()->Read(input_.prepare(kTlsRecordBytes),
                      [self = shared_from_this()](error_code failure, size_t bytes) {
                        self->input_.commit(bytes);
                        failure ? self->Close() : self->Receive();
                      });
  }

  void Refuse(error_code error) {
    Response response =
        error == beast::http::error::header_limit
            ? handler_.Refuse(431, absl::StrCat("the URL and headers are over the limit of ",
                                                limits_.header_bytes, " bytes"))
        : error == beast::http::error::body_limit
            ? handler_.Refuse(
                  413, absl::StrCat("the body is over the limit of ", limits_.body_bytes, " bytes"))
            : handler_.Refuse(400, "this is not HTTP/1.1: " + error.message());
    Write(response, /*keep_alive=*/false);
  }

  void Dispatch() {
    header_bytes_ = 0;
    CloseAfter(limits_.response_time);
    // The reference moves into the posted task, so that the last one is never dropped elsewhere.
    handler_.Handle(
        ToRequest(parser_->get(), peer_), [self = shared_from_this()](Response response) mutable {
          asio::io_context& io = self->io_;
          asio::post(io, [self = std::move(self), sent = std::move(response)]() mutable {
            self->Respond(std::move(sent));
          });
        });
  }

  void Respond(Response response) {
    if (response.open_stream) return Upgrade(response);
    if (response.body.size() > kTlsRecordBytes &&
        all_unsent_bytes_ + response.body.size() > limits_.unsent_bytes) {
      response = handler_.Refuse(503, "too many large downloads are under way; try again shortly");
    }
    all_unsent_bytes_ += unsent_bytes_ = response.body.size();
    Write(response, parser_->get().keep_alive());
  }

  void Write(const Response& response, bool keep_alive) {
    beast::http::response_header<> header;
    header.result(response.status);
    output_ = absl::StrCat("HTTP/1.1 ", response.status, " ", header.reason().to_string(), "\r\n");
    for (const auto& [name, value] : response.headers) {
      absl::StrAppend(&output_, name, ": ", value, "\r\n");
    }
    if (response.status != 204 && response.status != 304) {
      absl::StrAppend(&output_, "Content-Length: ", response.body.size(), "\r\n");
    }
    absl::StrAppend(&output_, "Connection: ", keep_alive ? "keep-alive" : "close", "\r\n\r\n");
    if (parser_->get().method() != beast::http::verb::head) output_ += response.body;
    asio::async_write(transport(), asio::buffer(output_),
                      Then(keep_alive ? &Connection::FinishResponse : &Connection::Linger));
  }

  void FinishResponse() {
    std::string().swap(output_);
    all_unsent_bytes_ -= std::exchange(unsent_bytes_, 0);
    ReadRequest();
  }

  void Linger() {
    if (parser_->is_done()) return Close();
    CloseAfter(kLinger);
    Discard();
  }

  void Discard() {
    input_.clear();
    transport()->Read(input_.prepare(kTlsRecordBytes), Then(&Connection::Discard));
  }

  void Upgrade(const Response& response) {
    // This must not take a reference off the server's thread: dropping the last one there would
    // destroy the stream from within its own wake.
    stream_ = response.open_stream([this, weak = weak_from_this()] {
      if (wake_posted_.exchange(true)) return;
      asio::post(io_, [weak] {
        if (const auto self = weak.lock()) self->Wake();
      });
    });
    const auto stall = absl::ToChronoMilliseconds(limits_.stream_stall_time);
    socket_.set_option(websocket::stream_base::timeout{stall, stall, /*keep_alive_pings=*/true});
    socket_.read_message_max(kMaxClientMessageBytes);
    socket_.auto_fragment(false);
    writing_ = true;
    socket_.async_accept(parser_->get(), [done = Then(&Connection::BeginStream)](error_code error) {
      done(error, 0);
    });
  }

  void BeginStream() {
    ReadMessage();
    FinishMessage();
  }

  // Reading is what answers pings and notices a close.
  void ReadMessage() {
    input_.clear();
    socket_.async_read(input_, Then(&Connection::ReadMessage));
  }

  void Wake() {
    wake_posted_ = false;
    if (!writing_) SendMessage();
  }

  void FinishMessage() {
    writing_ = false;
    deadline_.expires_at(std::chrono::steady_clock::time_point::max());
    SendMessage();
  }

  void SendMessage() {
    if (!stream_) return;
    absl::StatusOr<std::string> message = stream_->Next();
    if (message.ok() && message->empty()) return;
    writing_ = true;
    CloseAfter(limits_.stream_stall_time);
    if (!message.ok()) {
      stream_.reset();
      socket_.async_close(CloseReason(message.status()),
                          [self = shared_from_this()](error_code) { self->Close(); });
      return;
    }
    output_ = *std::move(message);
    socket_.async_write(asio::buffer(output_), Then(&Connection::FinishMessage));
  }

  asio::io_context& io_;
  Handler& handler_;
  const Limits& limits_;
  std::atomic<size_t>& all_unsent_bytes_;
  const std::string peer_;
  websocket::stream<AsyncTransport, /*deflateSupported=*/false> socket_;
  asio::steady_timer deadline_;
  beast::flat_buffer input_;
  std::optional<beast::http::request_parser<beast::http::string_body>> parser_;
  size_t header_bytes_ = 0;
  std::string output_;
  size_t unsent_bytes_ = 0;
  bool writing_ = false;
  std::atomic<bool> wake_posted_ = false;
  // Last, since its wake uses the members above.
  std::unique_ptr<Stream> stream_;
};

}  // namespace

void ServeConnection(asio::io_context& io, std::unique_ptr<Transport> transport, std::string peer,
                     SharedState& shared) {
  std::make_shared<Connection>(io, std::move(transport), std::move(peer), shared)->Start();
}

}  // namespace oxiward::gateway::http
