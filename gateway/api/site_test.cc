#include "gateway/api/site.h"

#include <future>
#include <random>

#include <gmock/gmock.h>

#include "gateway/testing/json.h"

namespace oxiward::gateway {
namespace {

// A site with no processor, whose clock stands still.
class SiteTest : public ::testing::Test {
 protected:
  http::Response Send(std::string_view method, const std::string& target, const std::string& peer,
                      const std::string& body = "") {
    const auto answer = std::make_shared<std::promise<http::Response>>();
    site.Handle({.method = std::string(method),
                 .target = target,
                 .headers = {{"content-type", "application/json"}},
                 .body = body,
                 .peer = peer},
                [answer](http::Response response) { answer->set_value(std::move(response)); });
    return answer->get_future().get();
  }

  Ward ward{{}};
  Site site{ward,
            {.is_own_host = [](const std::string&) { return true; },
             .clock = [] { return absl::Hours(1); }}};
};

TEST_F(SiteTest, EachKindOfRequestHasItsOwnRateForEachAddress) {
  const std::vector<std::tuple<std::string, std::string, int>> bursts = {
      {"POST", "/api/v1/session", 50},    {"GET", "/api/v1/system/audit", 200},
      {"DELETE", "/api/v1/session", 200}, {"GET", "/api/v1/beds", 500},
      {"GET", "/api/v1/session", 500},    {"POST", "/api/v1/alarms/1/acknowledge", 500}};
  for (const auto& [method, target, burst] : bursts) {
    SCOPED_TRACE(target);
    for (int i = 0; i < burst; ++i) ASSERT_NE(Send(method, target, "a").status, 429);
    EXPECT_EQ(Send(method, target, "a").status, 429);
    EXPECT_NE(Send(method, target, "b").status, 429);
  }
}

TEST_F(SiteTest, AnyDamagedRequestGetsAnAnswerInJsonAndNoInternalError) {
  const std::vector<std::array<std::string, 3>> seeds = {
      {"GET", "/api/v1/beds/icu/1/trends?end=2030-01-01T00:00:00Z&last_s=1e3&step_s=5", ""},
      {"GET", "/fhir/Observation?patient=1&date=ge2030-01-01T00:00Z&_cursor=a.9.spo2&_count=5", ""},
      {"POST", "/api/v1/beds/icu/1/admit",
       R"({"patient": {"name": "\u00e9"}, "profile": "adult"})"},
      {"POST", "/api/v1/sensor-models", R"({"models": [{"defaults": {"full_scale": 1e5}}]})"}};
  std::mt19937 random(3);
  for (int round = 0; round < 1000; ++round) {
    auto [method, target, body] = seeds[round % seeds.size()];
    std::string& text = body.empty() ? target : body;
    for (size_t edits = 1 + random() % 3; edits > 0; --edits) {
      const char byte = random() % 2 ? text[random() % text.size()] : static_cast<char>(random());
      const size_t at = random() % text.size();
      text.replace(at, random() % 2, 1, byte);
    }
    const http::Response response = Send(method, target, std::to_string(round), body);
    ASSERT_THAT(response.status, ::testing::AnyOf(400, 404, 503)) << round;
    ASSERT_TRUE(test::Json::Parse(response.body).present()) << round;
  }
}

}  // namespace
}  // namespace oxiward::gateway
