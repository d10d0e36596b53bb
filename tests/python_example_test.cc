#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/site.h"
#include "tests/support/ward.h"

namespace oxiward::test {
namespace {

using access::Role;

// Follows the example's README.
Outcome RunPythonExample(Ward& ward, const Arguments& more) {
  const std::string stubs = ward.folder().path();
  Arguments protoc = {"protoc", "-I" + SourcePath("proto"), "--python_out=" + stubs,
                      "--grpc_out=" + stubs,
                      "--plugin=protoc-gen-grpc=/usr/bin/grpc_python_plugin"};
  for (const auto& proto : std::filesystem::directory_iterator(SourcePath("proto/oxiward/v1"))) {
    protoc.push_back(proto.path());
  }
  if (Outcome generated = RunToEnd(protoc); generated.exit_code != 0) return generated;

  Arguments example = {SourcePath("examples/python/stream_bed.py"), ward.processor().address,
                       "--speed", "25"};
  example.insert(example.end(), more.begin(), more.end());
  return RunToEnd(example, {.environment = {{"PYTHONPATH", stubs}}});
}

void ExpectItsAlarm(const Outcome& example) {
  EXPECT_EQ(example.exit_code, 0) << example.err;
  EXPECT_THAT(example.out,
              testing::HasSubstr("example/1 ALARM_KIND_DESATURATION ALARM_STATE_RAISED"));
  EXPECT_THAT(example.out, testing::HasSubstr("150 blocks stored"));
}

TEST(PythonExample, StreamsABedAndReceivesItsAlarm) {
  Ward ward;
  ward.StartProcessor();
  ExpectItsAlarm(RunPythonExample(ward, {}));
}

TEST(PythonExample, WorksWithCertificates) {
  const Site site;
  Ward ward;
  ward.StartProcessor(0, {"--certs", site.Issue({.name = "p", .role = Role::kProcessor})});
  ExpectItsAlarm(RunPythonExample(
      ward, {"--edge-certs", site.Issue({.name = "e", .role = Role::kEdge, .bed = "example/1"}),
             "--viewer-certs", site.Issue({.name = "v", .role = Role::kViewer})}));
}

}  // namespace
}  // namespace oxiward::test
