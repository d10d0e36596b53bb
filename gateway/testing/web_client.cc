#include "gateway/testing/web_client.h"

#include <sys/socket.h>

#include <array>
#include <csignal>

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include "libs/runtime/clock.h"
#include "tests/support/network.h"
#include "tests/support/wait.h"

namespace oxiward::test {
namespace {

size_t BigEndian(const std::string& bytes) {
  size_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<uint8_t>(byte);
  return value;
}

}  // namespace

WebConnection::WebConnection(const std::string& address, const std::string& authority)
    : socket_(Connect(address)) {
  std::signal(SIGPIPE, SIG_IGN);
  const timeval patience = absl::ToTimeval(kPatience);
  setsockopt(socket_.get(), SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  if (authority.empty()) return;
  SSL_CTX* context = SSL_CTX_new(TLS_client_method());
  SSL_CTX_load_verify_file(context, authority.c_str());
  SSL_CTX_set_verify(context, SSL_VERIFY_PEER, nullptr);
  tls_.reset(SSL_new(context));
  SSL_CTX_free(context);
  SSL_set_fd(tls_.get(), socket_.get());
  if (SSL_connect(tls_.get()) != 1) shutdown(socket_.get(), SHUT_RDWR);
}

void WebConnection::Write(const std::string& bytes) {
  tls_ ? SSL_write(tls_.get(), bytes.data(), static_cast<int>(bytes.size()))
       : send(socket_.get(), bytes.data(), bytes.size(), 0);
}

bool WebConnection::Fill() {
  std::array<char, 1 << 16> buffer;
  const ssize_t size = tls_ ? SSL_read(tls_.get(), buffer.data(), buffer.size())
                            : recv(socket_.get(), buffer.data(), buffer.size(), 0);
  if (size > 0) input_.append(buffer.data(), size);
  return size > 0;
}

std::string WebConnection::Read(size_t size) {
  while (input_.size() < size && Fill()) continue;
  std::string bytes = input_.substr(0, size);
  input_.erase(0, size);
  return bytes;
}

Reply WebConnection::ReadReply() {
  constexpr std::string_view kEnd = "\r\n\r\n";
  while (input_.find(kEnd) == std::string::npos) {
    if (!Fill()) return {};
  }
  const std::vector<std::string> lines =
      absl::StrSplit(Read(input_.find(kEnd) + kEnd.size()), "\r\n", absl::SkipEmpty());
  Reply reply{.status = std::stoi(lines[0].substr(lines[0].find(' ')))};
  for (size_t i = 1; i < lines.size(); ++i) {
    const size_t colon = lines[i].find(": ");
    reply.headers[absl::AsciiStrToLower(lines[i].substr(0, colon))] = lines[i].substr(colon + 2);
  }
  if (reply.headers.contains("content-length")) {
    reply.body = Read(std::stoul(reply.headers["content-length"]));
  }
  return reply;
}

bool WebConnection::WaitForClose() {
  const absl::Duration deadline = runtime::MonotonicNow() + kPatience / 2;
  while (Fill() && runtime::MonotonicNow() < deadline) input_.clear();
  return runtime::MonotonicNow() < deadline;
}

Json WebConnection::WaitForMessage(const std::function<bool(const Json&)>& wanted) {
  constexpr int kText = 1;
  constexpr int kClose = 8;
  constexpr int kPing = 9;
  const absl::Duration deadline = runtime::MonotonicNow() + kPatience;
  while (close_code_ == 0 && runtime::MonotonicNow() < deadline) {
    const std::string head = Read(2);
    if (head.size() < 2) break;
    size_t size = head[1] & 0x7F;
    if (size >= 126) size = BigEndian(Read(size == 126 ? 2 : 8));
    const std::string payload = Read(size);
    const int opcode = head[0] & 0x0F;
    if (opcode == kClose) close_code_ = static_cast<int>(BigEndian(payload.substr(0, 2)));
    // An empty pong, masked with zeros.
    if (opcode == kPing) Write(std::string("\x8A\x80\0\0\0\0", 6));
    if (opcode != kText) continue;
    if (Json message = Json::Parse(payload); wanted(message)) return message;
  }
  return {};
}

WebClient WebClient::With(const std::string& name, const std::string& value) const {
  WebClient client = *this;
  client.headers[name] = value;
  return client;
}

std::string WebClient::Format(const std::string& method, const std::string& target,
                              const std::string& body) const {
  std::map<std::string, std::string> all = headers;
  all.emplace("Host", address);
  if (!body.empty()) all.emplace("Content-Type", "application/json");
  all.emplace("Content-Length", std::to_string(body.size()));
  std::string request = absl::StrCat(method, " ", target, " HTTP/1.1\r\n");
  for (const auto& [name, value] : all) absl::StrAppend(&request, name, ": ", value, "\r\n");
  return absl::StrCat(request, "\r\n", body);
}

Reply WebClient::Send(const std::string& method, const std::string& target,
                      const std::string& body) const {
  WebConnection connection(address, authority);
  connection.Write(Format(method, target, body));
  return connection.ReadReply();
}

WebConnection WebClient::OpenStream(const std::string& target, int* status) const {
  WebClient client = *this;
  client.headers.insert({{"Connection", "Upgrade"},
                         {"Upgrade", "websocket"},
                         {"Sec-WebSocket-Version", "13"},
                         {"Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA=="}});
  WebConnection connection(address, authority);
  connection.Write(client.Format("GET", target));
  const int answer = connection.ReadReply().status;
  if (status != nullptr) *status = answer;
  return connection;
}

}  // namespace oxiward::test
