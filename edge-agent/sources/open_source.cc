#include "edge-agent/sources/open_source.h"

#include <utility>

#include <absl/strings/str_format.h>
#include <spdlog/spdlog.h>

#include "edge-agent/drivers/iio_device.h"
#include "edge-agent/drivers/max3010x.h"
#include "edge-agent/sources/device_source.h"
#include "edge-agent/sources/line_device.h"
#include "edge-agent/sources/paced_source.h"
#include "edge-agent/sources/record_watcher.h"
#include "libs/recording/reader.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/sensor/files.h"
#include "libs/sensor/record.h"
#include "libs/simulator/record.h"
#include "libs/simulator/scenarios.h"
#include "libs/simulator/simulator.h"

namespace oxiward::edge {
namespace {

using MaybeSource = absl::StatusOr<std::unique_ptr<Source>>;

// A flag that was ignored would leave its user believing something false.
absl::Status CheckCombination(const SourceOptions& o) {
  const bool replay = !o.replay.empty();
  const bool simulate = !o.simulate.empty();
  const bool chip = !o.max30102.empty();
  const bool iio = !o.iio.empty();
  const bool serial = !o.serial.empty();
  const std::pair<bool, const char*> mistakes[] = {
      {int{replay} + int{simulate} + int{chip} + int{iio} + int{serial} != 1,
       "give exactly one source: --replay, --simulate, --max30102, --iio or --serial"},
      {!simulate && o.sensor.empty(), "give the sensor's record with --sensor"},
      {!replay && !simulate && (o.speed != 1 || o.seconds),
       "--speed and --seconds are only for --replay and --simulate"},
      {!replay && !serial && !o.columns.empty(), "--columns is only for --replay and --serial"},
      {!chip && !iio && o.swap_leds,
       "--swap-leds is only for --max30102 and --iio; elsewhere name the columns with --columns"},
      {!iio && !o.iio_node.empty(), "--iio-node is only for --iio"},
      {serial && !o.rate_hz, "--serial needs --rate: the samples a second that the sketch prints"},
  };
  for (const auto& [made, remedy] : mistakes) {
    if (made) return absl::InvalidArgumentError(remedy);
  }
  return absl::OkStatus();
}

recording::ReadOptions ReadOptionsOf(const SourceOptions& options, const v1::SensorRecord& record) {
  recording::ReadOptions read = recording::OptionsFor(record);
  read.rate_hz = options.rate_hz;
  read.columns = options.columns;
  return read;
}

simulator::Wavelengths WavelengthsOf(const SourceOptions& options) {
  return options.wavelengths == 2 ? simulator::Wavelengths::kTwo : simulator::Wavelengths::kEight;
}

// What the light that a driver calls by each name really is.
std::vector<std::string> TrueChannels(std::vector<std::string> names, bool swap_leds) {
  for (std::string& name : names) {
    if (swap_leds && (name == "red" || name == "ir")) name = name == "red" ? "ir" : "red";
  }
  return names;
}

MaybeSource OpenReplay(const SourceOptions& options, const v1::SensorRecord& record) {
  ASSIGN_OR_RETURN(const std::shared_ptr<recording::Reader> reader,
                   recording::Reader::Open(options.replay, ReadOptionsOf(options, record)));
  const auto supply = [reader](size_t count, oximetry::Samples& samples) {
    absl::StatusOr<bool> more = reader->Next(count, samples);
    if (more.value_or(false)) return more;
    for (const std::string& warning : reader->Warnings()) {
      spdlog::warn("{}", runtime::Printable(warning));
    }
    return more;
  };
  return std::make_unique<PacedSource>(
      Source::Description{v1::SOURCE_REPLAY, reader->rate_hz(), sensor::ChannelNames(record)},
      supply, options.speed, options.seconds);
}

MaybeSource OpenSimulator(const SourceOptions& options) {
  const std::string_view scenario = options.simulate == "ward"
                                        ? simulator::WardScenario(options.seed - 1).name
                                        : options.simulate;
  ASSIGN_OR_RETURN(simulator::Timeline timeline, simulator::FindScenario(scenario));
  simulator::Options how{.seed = options.seed, .wavelengths = WavelengthsOf(options)};
  how.rate_hz = options.rate_hz.value_or(how.rate_hz);
  const auto patient = std::make_shared<simulator::Simulator>(std::move(timeline), how);
  const auto supply = [patient](size_t count, oximetry::Samples& samples) {
    patient->Next(count, samples);
    return true;
  };
  return std::make_unique<PacedSource>(
      Source::Description{v1::SOURCE_SIMULATOR, how.rate_hz,
                          sensor::ChannelNames(simulator::SimulatedRecord(how.wavelengths))},
      supply, options.speed, options.seconds);
}

MaybeSource StartDevice(std::unique_ptr<Device> device, double rate_hz,
                        std::vector<std::string> channels, SourceCounters& counters) {
  if (!(rate_hz >= oximetry::kMinRateHz && rate_hz <= oximetry::kMaxRateHz)) {
    return absl::InvalidArgumentError(
        absl::StrFormat("the sensor runs at %g Hz; set it to a rate from %g to %g Hz", rate_hz,
                        oximetry::kMinRateHz, oximetry::kMaxRateHz));
  }
  Burst before_the_stream;
  RETURN_IF_ERROR(device->Read(before_the_stream));
  return std::make_unique<DeviceSource>(
      Source::Description{v1::SOURCE_SENSOR, rate_hz, std::move(channels)}, std::move(device),
      counters);
}

MaybeSource OpenChip(const SourceOptions& options, const v1::SensorRecord& record,
                     SourceCounters& counters) {
  // With another full scale, clipping would pass for signal.
  if (record.full_scale() != 0 && record.full_scale() != Max3010x::kFullScale) {
    return absl::InvalidArgumentError("the record of a MAX3010x needs a full_scale of 262143");
  }
  const double rate_hz = options.rate_hz.value_or(Max3010x::kDefaultRateHz);
  ASSIGN_OR_RETURN(auto bus, OpenI2cBus(options.max30102, Max3010x::kAddress));
  ASSIGN_OR_RETURN(auto chip, Max3010x::Create(std::move(bus), rate_hz));
  return StartDevice(std::move(chip), rate_hz, TrueChannels({"red", "ir"}, options.swap_leds),
                     counters);
}

MaybeSource OpenIio(const SourceOptions& options, const v1::SensorRecord& record,
                    SourceCounters& counters) {
  const std::filesystem::path name = (options.iio / "").parent_path().filename();
  auto device = std::make_unique<IioDevice>(
      options.iio, options.iio_node.empty() ? "/dev" / name : options.iio_node,
      sensor::ChannelNames(record));
  const double rate_hz =
      options.rate_hz.value_or(device->DeclaredRateHz().value_or(IioDevice::kDefaultRateHz));
  return StartDevice(std::move(device), rate_hz,
                     TrueChannels(sensor::ChannelNames(record), options.swap_leds), counters);
}

MaybeSource OpenSerial(const SourceOptions& options, const v1::SensorRecord& record,
                       SourceCounters& counters) {
  ASSIGN_OR_RETURN(auto port, SerialPort::Create(options.serial, options.baud));
  ASSIGN_OR_RETURN(auto device,
                   LineDevice::Create(std::move(port), ReadOptionsOf(options, record), counters));
  return StartDevice(std::move(device), options.rate_hz.value_or(0), sensor::ChannelNames(record),
                     counters);
}

MaybeSource OpenChosen(const SourceOptions& options, const v1::SensorRecord& record,
                       SourceCounters& counters) {
  if (!options.replay.empty()) return OpenReplay(options, record);
  if (!options.simulate.empty()) return OpenSimulator(options);
  if (!options.max30102.empty()) return OpenChip(options, record, counters);
  if (!options.iio.empty()) return OpenIio(options, record, counters);
  return OpenSerial(options, record, counters);
}

}  // namespace

absl::StatusOr<OpenedSource> OpenSource(const SourceOptions& options, SourceCounters& counters) {
  RETURN_IF_ERROR(CheckCombination(options));
  OpenedSource opened;
  if (options.sensor.empty()) {
    opened.record = simulator::SimulatedRecord(WavelengthsOf(options));
  } else {
    ASSIGN_OR_RETURN(opened.record, sensor::LoadRecord(options.sensor));
  }
  if (opened.record.channels().empty()) {
    return absl::InvalidArgumentError(options.sensor.string() +
                                      ": the edge needs the record's channels; add them");
  }
  ASSIGN_OR_RETURN(opened.source, OpenChosen(options, opened.record, counters));
  RETURN_IF_ERROR(CheckChannels(opened.record, opened.source->description().channels));
  return opened;
}

}  // namespace oxiward::edge
