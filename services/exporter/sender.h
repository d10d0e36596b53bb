#ifndef OXIWARD_SERVICES_EXPORTER_SENDER_H_
#define OXIWARD_SERVICES_EXPORTER_SENDER_H_

#include <atomic>
#include <filesystem>
#include <optional>
#include <string>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "services/exporter/hl7.h"
#include "services/exporter/metrics.h"
#include "services/exporter/mllp.h"
#include "services/exporter/outbox.h"
#include "services/exporter/trouble.h"

namespace oxiward::exporter {

// Gives the outbox's messages to the receiver, one at a time, each until it is answered.
class Sender {
 public:
  struct Options {
    absl::Duration answer_timeout = absl::Seconds(10);
    int most_rejections = 120;  // Of one alarm message, before it is set aside.
    std::filesystem::path rejected_dir;
  };

  // `outbox` and `metrics` must outlive it.
  Sender(Options options, Mllp link, Outbox& outbox, const Metrics& metrics);

  // Returns when the process is asked to stop.
  void Run();

  // What a nurse should be told is wrong, or empty. Any thread may ask.
  std::string Fault() const;

 private:
  struct Answer {
    Acknowledgement acknowledgement;
    std::string text;
  };
  // A message that was sent and got no answer.
  struct Stuck {
    Queued queued;
    absl::Duration since;
  };

  absl::Status SendNext();
  absl::StatusOr<Answer> Exchange(const Message& message);
  absl::Status Reject(const Queued& queued, const Answer& answer);
  void NoteReceiver(const absl::Status& status);
  const Metrics::Traffic& TrafficOf(const Queued& queued) const;

  const Options options_;
  Mllp link_;
  Outbox& outbox_;
  const Metrics& metrics_;
  std::optional<Stuck> stuck_;
  Trouble receiver_{"HL7 receiver"};
  Trouble storage_{"outbox"};
  // On the monotonic clock.
  std::atomic<double> reading_rejected_at_s_;
};

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_SENDER_H_
