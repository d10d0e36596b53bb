#ifndef OXIWARD_GATEWAY_TESTING_WEB_CLIENT_H_
#define OXIWARD_GATEWAY_TESTING_WEB_CLIENT_H_

#include <functional>
#include <map>
#include <memory>
#include <string>

#include <openssl/ssl.h>

#include "gateway/testing/json.h"
#include "libs/runtime/files.h"

namespace oxiward::test {

struct Reply {
  // 0 if there was no answer.
  int status = 0;
  // By lower-case name.
  std::map<std::string, std::string> headers;
  std::string body;

  Json json() const { return Json::Parse(body); }
};

// A blocking connection to a loopback address. It shares no code with the server that it tests. A
// read gives up after kPatience.
class WebConnection {
 public:
  // With the path of an authority's certificate it speaks TLS, and trusts only that.
  explicit WebConnection(const std::string& address, const std::string& authority = "");

  void Write(const std::string& bytes);
  Reply ReadReply();
  // Reads until the server closes, and returns whether it did.
  bool WaitForClose();

  // Once it is a WebSocket. Reads messages until one is `wanted`, and returns that, or nothing if
  // the stream ends first.
  Json WaitForMessage(const std::function<bool(const Json&)>& wanted);
  // The code with which the server closed the WebSocket, or 0.
  int close_code() const { return close_code_; }

 private:
  bool Fill();
  std::string Read(size_t size);

  runtime::UniqueFd socket_;
  std::unique_ptr<SSL, decltype(&SSL_free)> tls_{nullptr, SSL_free};
  std::string input_;
  int close_code_ = 0;
};

// Makes each request on a connection of its own.
struct WebClient {
  std::string address;
  std::string authority;
  // Sent with every request. Host and Content-Type are added unless they are here.
  std::map<std::string, std::string> headers;

  WebClient With(const std::string& name, const std::string& value) const;
  std::string Format(const std::string& method, const std::string& target,
                     const std::string& body = "") const;
  Reply Send(const std::string& method, const std::string& target,
             const std::string& body = "") const;
  Reply Get(const std::string& target) const { return Send("GET", target); }
  // Asks for a WebSocket. `status` gets the answer's, which is 101 if it is one.
  WebConnection OpenStream(const std::string& target, int* status = nullptr) const;
};

}  // namespace oxiward::test

#endif  // OXIWARD_GATEWAY_TESTING_WEB_CLIENT_H_
