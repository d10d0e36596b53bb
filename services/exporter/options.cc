#include "services/exporter/options.h"

#include <algorithm>
#include <array>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

namespace oxiward::exporter {
namespace {

struct FieldFlag {
  const char* name;
  std::string Addressing::*field;
  const char* help;
};

constexpr auto kFieldFlags = std::to_array<FieldFlag>({
    {"--sending-application", &Addressing::sending_application, "MSH-3"},
    {"--sending-facility", &Addressing::sending_facility, "MSH-4"},
    {"--receiving-application", &Addressing::receiving_application, "MSH-5"},
    {"--receiving-facility", &Addressing::receiving_facility, "MSH-6"},
    {"--patient-authority", &Addressing::patient_authority, "Who issues patients' ids: PID-3.4"},
    {"--reading-profile", &Addressing::reading_profile, "MSH-21 of readings"},
    {"--alarm-profile", &Addressing::alarm_profile, "MSH-21 of alarms"},
});

bool BreaksField(char c) {
  return absl::ascii_iscntrl(c) || c == '|' || c == '~' || c == '\\' || c == '&';
}

}  // namespace

void AddFlags(runtime::Flags& flags, Options& options) {
  Intake::Options& intake = options.collector.intake;
  flags.Add("--server", &options.server, "The gateway's gRPC address, or a lone processor's")
      .Shows("ADDR")
      .Required();
  flags.Add("--receiver", &options.receiver, "The hospital's MLLP server").Shows("ADDR").Required();
  flags.Add("--state-dir", &options.state_dir, "Where messages wait").Shows("DIR").Required();
  access::AddSecurityFlags(flags, &options.security);
  flags.Add("--metrics", &options.metrics, "Where to serve Prometheus").Shows("ADDR");
  flags.Add("--units", &intake.units, "Export only these units").Shows("UNIT[,UNIT]");
  flags.Add("--include-simulated", &intake.include_simulated,
            "Also send replayed and simulated beds, marked as training data");
  flags.Add("--reading-interval", &options.collector.reading_interval,
            "Between a bed's readings; 0 sends only alarms");
  flags.Add("--most-readings", &intake.most_readings, "How many readings may wait").Range(1, 1e8);
  flags.Add("--answer-timeout", &options.sender.answer_timeout, "For an acknowledgement")
      .Range(0.1, 300);
  flags
      .Add("--most-rejections", &options.sender.most_rejections,
           "How often an alarm message may be rejected before it is set aside")
      .Range(1, 1e6);
  flags.Add("--name", &options.name, "This export's name in system_fault alarms");
  flags.Add("--most-silence", &options.most_silence,
            "The server raises system_fault if the exporter is gone this long; 0 is never");
  flags.Add("--receiver-ca", &options.tls.authority, "Use TLS, and trust this authority")
      .Shows("FILE");
  flags.Add("--receiver-cert", &options.tls.certificate, "A certificate to show the receiver")
      .Shows("FILE");
  flags.Add("--receiver-key", &options.tls.key, "That certificate's key").Shows("FILE");
  for (const FieldFlag& flag : kFieldFlags) {
    flags.Add(flag.name, &(intake.addressing.*flag.field), flag.help);
  }
}

absl::Status Check(const Options& options) {
  for (const FieldFlag& flag : kFieldFlags) {
    const std::string& value = options.collector.intake.addressing.*flag.field;
    if (std::none_of(value.begin(), value.end(), BreaksField)) continue;
    return absl::InvalidArgumentError(
        absl::StrCat(flag.name, " is one HL7 field: leave out |, ~, \\, & and control characters"));
  }
  const TlsOptions& tls = options.tls;
  if (tls.certificate.empty() != tls.key.empty() || (!tls.key.empty() && tls.authority.empty())) {
    return absl::InvalidArgumentError(
        "give --receiver-cert and --receiver-key together, and with --receiver-ca");
  }
  const auto off_or_within = [](absl::Duration value, absl::Duration least, absl::Duration most) {
    return value == absl::ZeroDuration() || (value >= least && value <= most);
  };
  if (!off_or_within(options.collector.reading_interval, absl::Seconds(1), absl::Hours(24))) {
    return absl::InvalidArgumentError("set --reading-interval from 1s to 24h, or to 0");
  }
  if (!off_or_within(options.most_silence, absl::Seconds(5), absl::Hours(1))) {
    return absl::InvalidArgumentError("set --most-silence from 5s to 1h, or to 0");
  }
  return absl::OkStatus();
}

}  // namespace oxiward::exporter
