#include "gateway/http/server.h"

#include <atomic>

#include <gmock/gmock.h>

#include "gateway/http/rate_limiter.h"
#include "gateway/http/url.h"
#include "gateway/http/worker_pool.h"
#include "gateway/testing/web_client.h"
#include "tests/support/wait.h"

namespace oxiward::gateway::http {
namespace {

using test::WebConnection;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

class EndlessStream final : public Stream {
 public:
  absl::StatusOr<std::string> Next() override { return '"' + std::string(100'000, 'x') + '"'; }
};

// Echoes the body, except for /stream and /large.
class ServerTest : public ::testing::Test, public Handler {
 protected:
  static constexpr size_t kLargeBytes = 32 << 20;

  void Handle(Request request, Reply reply) override {
    Response response{.body = request.body};
    if (request.target == "/large") response.body.assign(kLargeBytes, 'x');
    if (request.target == "/stream") {
      response.open_stream = [](const auto&) { return std::make_unique<EndlessStream>(); };
    }
    reply(std::move(response));
    ++handled;
  }
  Response Refuse(int status, const std::string& message) override {
    return {.status = status, .body = message};
  }

  void Serve(const Limits& limits = {}) {
    server = *Server::Listen({.address = "127.0.0.1:0", .limits = limits});
    server->Start(*this);
    client.address = absl::StrCat("127.0.0.1:", server->port());
  }
  bool Connections(size_t count) {
    return test::Eventually([&] { return server->counts().connections == count; });
  }
  int StatusOf(const std::string& bytes) const {
    WebConnection connection(client.address);
    connection.Write(bytes);
    return connection.ReadReply().status;
  }
  void ExpectOnlyTwoConnections(const Limits& limits) {
    Serve(limits);
    std::optional<WebConnection> first(client.address);
    const WebConnection second(client.address);
    ASSERT_TRUE(Connections(2));
    EXPECT_EQ(client.Get("/").status, 0);
    EXPECT_EQ(server->counts().connections_refused, 1);
    first.reset();
    ASSERT_TRUE(Connections(1));
    EXPECT_EQ(client.Get("/").status, 200);
  }

  std::atomic<int> handled = 0;
  std::unique_ptr<Server> server;
  test::WebClient client;
};

TEST_F(ServerTest, AnswersPipelinedRequestsInOrder) {
  Serve();
  WebConnection connection(client.address);
  connection.Write(client.Format("POST", "/", "one") + client.Format("POST", "/", "two"));
  EXPECT_EQ(connection.ReadReply().body, "one");
  EXPECT_EQ(connection.ReadReply().body, "two");
}

TEST_F(ServerTest, RefusesABodyOneBytePastTheLimit) {
  Serve();
  const size_t most = Limits().body_bytes;
  EXPECT_EQ(client.Send("POST", "/", std::string(most, 'x')).body.size(), most);
  const test::Reply refusal = client.Send("POST", "/", std::string(most + 1, 'x'));
  EXPECT_EQ(refusal.status, 413);
  EXPECT_THAT(refusal.body, HasSubstr(std::to_string(most)));
}

TEST_F(ServerTest, HoldsAChunkedBodyToTheSameLimit) {
  Serve({.body_bytes = 8});
  const std::string start = "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nabcd\r\n";
  EXPECT_EQ(StatusOf(start + "4\r\nabcd\r\n0\r\n\r\n"), 200);
  EXPECT_EQ(StatusOf(start + "5\r\nabcde\r\n0\r\n\r\n"), 413);
  EXPECT_EQ(StatusOf(start + "4;" + std::string(2 * Limits().header_bytes, 'x')), 431);
}

TEST_F(ServerTest, RefusesHeadersOneBytePastTheLimit) {
  Serve();
  const size_t room = Limits().header_bytes - client.With("X", "").Format("GET", "/").size();
  EXPECT_EQ(client.With("X", std::string(room, 'x')).Get("/").status, 200);
  EXPECT_EQ(client.With("X", std::string(room + 1, 'x')).Get("/").status, 431);
}

TEST_F(ServerTest, RefusesWhatIsNotHttp) {
  Serve();
  EXPECT_EQ(StatusOf("\x16\x03\x01 hello\r\n\r\n"), 400);
}

TEST_F(ServerTest, RefusesOneConnectionTooMany) { ExpectOnlyTwoConnections({.connections = 2}); }

TEST_F(ServerTest, RefusesOneConnectionTooManyFromAnAddress) {
  ExpectOnlyTwoConnections({.connections_per_address = 2});
}

TEST_F(ServerTest, ClosesOnARequestThatNeverEnds) {
  Serve({.request_time = absl::Milliseconds(100)});
  WebConnection silent(client.address);
  WebConnection unfinished(client.address);
  unfinished.Write("GET / HTTP/1.1\r\n");
  EXPECT_TRUE(silent.WaitForClose());
  EXPECT_TRUE(unfinished.WaitForClose());
}

TEST_F(ServerTest, ClosesOnAResponseThatIsNotTaken) {
  Serve({.request_time = absl::Hours(1), .response_time = absl::Milliseconds(100)});
  WebConnection stalled(client.address);
  stalled.Write(client.Format("GET", "/large"));
  ASSERT_TRUE(test::Eventually([&] { return handled == 1; }));
  EXPECT_TRUE(Connections(0));
}

TEST_F(ServerTest, StalledDownloadsBoundMemoryAndLeaveRoomForSmallAnswers) {
  Serve({.unsent_bytes = 2 * kLargeBytes - 1});
  std::optional<WebConnection> stalled(client.address);
  stalled->Write(client.Format("GET", "/large"));
  ASSERT_TRUE(test::Eventually([&] { return handled == 1; }));
  EXPECT_EQ(client.Get("/large").status, 503);
  EXPECT_EQ(client.Send("POST", "/", "small").body, "small");
  stalled.reset();
  ASSERT_TRUE(Connections(0));
  EXPECT_EQ(client.Get("/large").status, 200);
}

TEST_F(ServerTest, AStalledStreamDelaysNoOther) {
  Serve({.stream_stall_time = absl::Hours(1)});
  const WebConnection stalled = client.OpenStream("/stream");
  int messages = 0;
  const auto enough = [&](const test::Json&) { return ++messages == 100; };
  EXPECT_TRUE(client.OpenStream("/stream").WaitForMessage(enough).present());
}

TEST_F(ServerTest, ClosesAStalledStream) {
  Serve({.stream_stall_time = absl::Milliseconds(200)});
  const WebConnection stalled = client.OpenStream("/stream");
  EXPECT_TRUE(Connections(0));
}

TEST(RateLimiterTest, AllowsTheBurstAndThenOneEachInterval) {
  RateLimiter limiter({3, absl::Seconds(10)});
  const absl::Duration start = absl::Hours(1);
  for (int i = 0; i < 3; ++i) EXPECT_EQ(limiter.Take("a", start), absl::ZeroDuration());
  EXPECT_EQ(limiter.Take("a", start), absl::Seconds(10));
  // Enough other keys to cause a sweep, which must not forgive the first.
  for (int i = 0; i < 200; ++i) {
    EXPECT_EQ(limiter.Take(std::to_string(i), start), absl::ZeroDuration());
  }
  EXPECT_EQ(limiter.Take("a", start + absl::Seconds(9)), absl::Seconds(1));
  EXPECT_EQ(limiter.Take("a", start + absl::Seconds(10)), absl::ZeroDuration());
}

TEST(WorkerPoolTest, RefusesOneTaskTooMany) {
  WorkerPool pool(/*threads=*/0, /*most_waiting=*/2);
  EXPECT_TRUE(pool.Submit([] {}));
  EXPECT_TRUE(pool.Submit([] {}));
  EXPECT_FALSE(pool.Submit([] {}));
}

TEST(UrlTest, DecodesEachPartAfterSplitting) {
  const absl::StatusOr<Target> target = ParseTarget("/a/b%2Fc+?x=1%262+3&y");
  ASSERT_TRUE(target.ok());
  EXPECT_THAT(target->segments, ElementsAre("a", "b/c+"));
  EXPECT_THAT(target->query, ElementsAre(Pair("x", "1&2 3"), Pair("y", "")));
  for (const char* bad : {"", "a", "/%", "/%4", "/?a=%zz"}) EXPECT_FALSE(ParseTarget(bad).ok());
}

TEST(UrlTest, EveryByteSurvivesEncoding) {
  std::string bytes;
  for (int i = 0; i < 256; ++i) bytes += static_cast<char>(i);
  EXPECT_THAT(ParseTarget("/?k=" + PercentEncode(bytes))->query, ElementsAre(Pair("k", bytes)));
}

TEST(UrlTest, FindsOnlyAWellFormedHost) {
  EXPECT_EQ(HostOf("Ward.Example:8443"), "ward.example");
  EXPECT_EQ(HostOf("[::1]:80"), "::1");
  EXPECT_EQ(HostOf("[::1]"), "::1");
  for (const char* bad : {"a:b", "a@localhost", "localhost:80/x", ".example", "a; b", "::1"}) {
    EXPECT_EQ(HostOf(bad), "") << bad;
  }
}

}  // namespace
}  // namespace oxiward::gateway::http
