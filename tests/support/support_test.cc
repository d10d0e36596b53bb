// A fault that does not happen would let every fault test pass, so the faults are tested too.

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <future>

#include <gtest/gtest.h>

#include "tests/support/network.h"
#include "tests/support/postgres.h"
#include "tests/support/proxy.h"

namespace oxiward::test {
namespace {

// The next byte, "closed" or, if neither comes in time, "silent".
std::string Next(const runtime::UniqueFd& socket, absl::Duration timeout = kPatience) {
  pollfd readable{.fd = socket.get(), .events = POLLIN};
  if (poll(&readable, 1, static_cast<int>(absl::ToInt64Milliseconds(timeout))) == 0)
    return "silent";
  char byte = 0;
  return read(socket.get(), &byte, 1) == 1 ? std::string(1, byte) : "closed";
}

TEST(ProxyTest, PassesSwallowsAndCuts) {
  const std::string target = FreeAddress();
  const runtime::UniqueFd listener = Listen(target);
  Proxy proxy(target);
  const runtime::UniqueFd client = Connect(proxy.address());
  const runtime::UniqueFd server(accept(listener.get(), nullptr, nullptr));
  send(client.get(), "a", 1, 0);
  send(server.get(), "b", 1, 0);
  EXPECT_EQ(Next(server), "a");
  EXPECT_EQ(Next(client), "b");

  proxy.Swallow();
  send(client.get(), "c", 1, 0);
  EXPECT_EQ(Next(server, absl::Milliseconds(200)), "silent");

  proxy.Cut();
  EXPECT_EQ(Next(client), "closed");
  EXPECT_EQ(Next(Connect(proxy.address())), "closed");

  proxy.Restore();
  const runtime::UniqueFd again = Connect(proxy.address());
  send(again.get(), "d", 1, 0);
  EXPECT_EQ(Next(runtime::UniqueFd(accept(listener.get(), nullptr, nullptr))), "d");
}

TEST(PostgresTest, KeepsItsDataThroughACrashAndHangsWhenFrozen) {
  Postgres database;
  ASSERT_TRUE(database.Query("CREATE TABLE t AS SELECT 7 AS n").ok());
  database.Crash();
  EXPECT_EQ(database.Count("SELECT n FROM t"), -1);
  database.Start();

  database.Freeze();
  auto answer = std::async(std::launch::async, [&] { return database.Count("SELECT n FROM t"); });
  EXPECT_EQ(answer.wait_for(std::chrono::milliseconds(300)), std::future_status::timeout);
  database.Thaw();
  EXPECT_EQ(answer.get(), 7);
}

}  // namespace
}  // namespace oxiward::test
