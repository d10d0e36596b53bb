#include "edge-agent/agent.h"
#include "libs/oximetry/samples.h"
#include "libs/runtime/flags.h"
#include "libs/wire/block.h"

namespace oxiward::edge {
namespace {

// The processor reads no call faster than this.
constexpr double kMaxSpeed = 1000;

constexpr char kExamples[] = R"(Examples, each after
  oxiward-edge --bed icu/1 --processor 127.0.0.1:7400 --state-dir state --insecure

  --simulate desaturation
  --replay night.csv --sensor finger.sensor.json --speed 25
  --max30102 /dev/i2c-1 --sensor max30102.sensor.json
  --serial /dev/ttyUSB0 --rate 100 --columns red,ir --sensor max30102.sensor.json

Oxiward is not a cleared medical device.)";

void AddSourceFlags(runtime::Flags& flags, SourceOptions& source) {
  flags.Add("--replay", &source.replay, "Source: a recording (text, EDF or BDF)").Shows("FILE");
  flags.Add("--simulate", &source.simulate, "Source: a simulated patient, such as steady or motion")
      .Shows("SCENARIO");
  flags.Add("--max30102", &source.max30102, "Source: a MAX30102, -01 or -05 on this I2C bus")
      .Shows("NODE");
  flags.Add("--iio", &source.iio, "Source: a device in /sys/bus/iio/devices").Shows("DIR");
  flags.Add("--serial", &source.serial, "Source: lines from a serial port, or - for standard input")
      .Shows("PORT");
  flags.Add("--sensor", &source.sensor, "The sensor's record, as JSON or an EEPROM image")
      .Shows("RECORD");
  flags.Add("--rate", &source.rate_hz, "Samples a second")
      .Shows("HZ")
      .Range(oximetry::kMinRateHz, oximetry::kMaxRateHz);
  flags.Add("--columns", &source.columns, "What the columns hold, such as time,red,ir")
      .Shows("NAMES");
  flags.Add("--speed", &source.speed, "Replay or simulate this many times faster than real time")
      .Shows("N")
      .Range(0.5, kMaxSpeed);
  flags.Add("--seconds", &source.seconds, "End a replay or a simulation after this much signal")
      .Shows("N")
      .Range(1, wire::kMaxStreamS);
  flags.Add("--seed", &source.seed, "Which simulated patient");
  flags.Add("--wavelengths", &source.wavelengths, "Of the simulated sensor").OneOf({"2", "8"});
  flags.Add("--swap-leds", &source.swap_leds, "For a clone board whose red and IR are swapped");
  flags.Add("--iio-node", &source.iio_node, "The IIO device's node, if it is not in /dev")
      .Shows("NODE");
  flags.Add("--baud", &source.baud, "The serial port's speed");
}

void AddAgentFlags(runtime::Flags& flags, AgentOptions& options) {
  flags.Add("--bed", &options.bed, "The bed, as unit/bed").Shows("ID").Required();
  flags.Add("--processor", &options.processors, "Processors, in the order in which to try them")
      .Shows("ADDR[,ADDR]")
      .Required();
  flags.Add("--state-dir", &options.state_dir, "Where the spool and this unit's identity are kept")
      .Shows("DIR")
      .Required();
  access::AddSecurityFlags(flags, &options.security);
  AddSourceFlags(flags, options.source);
  flags
      .Add("--alarm-command", &options.alarm_command,
           "Run by /bin/sh for each local alarm, which OXIWARD_ALARM_* variables describe")
      .Shows("COMMAND");
  flags.Add("--metrics", &options.metrics, "Serve Prometheus metrics here").Shows("ADDR");
  flags.Add("--spool-retention", &options.retention, "The most unsent signal to keep")
      .Range(60, 30 * 24 * 3600);
  flags.Add("--backlog-speed", &options.backlog_speed, "Send backlog at this times real time")
      .Shows("N")
      .Range(2, kMaxSpeed);
}

}  // namespace
}  // namespace oxiward::edge

int main(int argc, char** argv) {
  oxiward::runtime::Flags flags(
      "oxiward-edge",
      "Streams one bed's sensor to a processor, keeps what cannot be sent yet, and alarms at the "
      "bedside while it is cut off.");
  auto& options = flags.Make<oxiward::edge::AgentOptions>();
  oxiward::edge::AddAgentFlags(flags, options);
  flags.Footer(oxiward::edge::kExamples);
  flags.OnRun([&options] { return oxiward::edge::RunAgent(options); });
  return flags.Main(argc, argv);
}
