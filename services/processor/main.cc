#include "libs/runtime/flags.h"
#include "services/processor/processor.h"

int main(int argc, char** argv) {
  constexpr double kHourS = 3600;
  constexpr double kCenturyS = 100 * 365 * 24 * kHourS;

  oxiward::runtime::Flags flags("oxiward-processor",
                                "Works out readings and alarms for the beds that stream to it, and "
                                "stores them in PostgreSQL.");
  auto& options = flags.Make<oxiward::processor::Options>();
  flags.Add("--listen", &options.listen, "Where edges and stations reach it").Shows("ADDR");
  flags.Add("--metrics", &options.metrics, "Where to serve /metrics, /healthz and /readyz")
      .Shows("ADDR");
  flags.Add("--database", &options.database, "Such as postgresql://oxiward@db1,db2/oxiward")
      .Shows("URL")
      .Required();
  flags.Add("--state-dir", &options.state_dir, "This processor's own folder, kept over restarts")
      .Shows("DIR")
      .Required();
  flags.Add("--name", &options.name, "What alarms call it; its host and port by default");
  flags.Add("--keep-trends", &options.retention.trends, "How long trends are kept")
      .Range(kHourS, kCenturyS);
  flags.Add("--keep-waveforms", &options.retention.waveforms, "How long raw samples are kept")
      .Range(kHourS, kCenturyS);
  flags.Add("--max-beds", &options.max_beds, "Further beds are refused").Range(1, 1e6);
  flags
      .Add("--store-queue-mb", &options.store_queue_mb,
           "Signal held while the database is away; the edges send the rest again later")
      .Range(0.01, 16384);
  oxiward::access::AddSecurityFlags(flags, &options.security);
  flags.OnRun([&options] { return oxiward::processor::Run(options); });
  return flags.Main(argc, argv);
}
