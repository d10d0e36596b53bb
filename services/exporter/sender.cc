#include "services/exporter/sender.h"

#include <limits>
#include <system_error>
#include <utility>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <spdlog/spdlog.h>

#include "libs/runtime/clock.h"
#include "libs/runtime/files.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"

namespace oxiward::exporter {
namespace {

constexpr absl::Duration kReconnectAfter = absl::Seconds(1);
// How often an idle sender looks at its connection, its holds and for a stop.
constexpr absl::Duration kIdleWait = absl::Milliseconds(500);
constexpr absl::Duration kResendRejectedAfter = absl::Seconds(5);
// A receiver that is only restarting is back within this.
constexpr absl::Duration kAwayIsFaultAfter = absl::Seconds(5);
// A receiver may choke on one message. After this many timeouts' time, another is tried to see.
constexpr int kTimeoutsBeforeProbe = 3;
// Longer than the usual interval between readings, so that the fault does not come and go.
constexpr absl::Duration kRejectedReadingFault = absl::Minutes(5);

}  // namespace

Sender::Sender(Options options, Mllp link, Outbox& outbox, const Metrics& metrics)
    : options_(std::move(options)),
      link_(std::move(link)),
      outbox_(outbox),
      metrics_(metrics),
      reading_rejected_at_s_(-std::numeric_limits<double>::infinity()) {}

void Sender::Run() {
  while (!runtime::StopRequested()) {
    const absl::Status status = SendNext();
    storage_.Note(status);
    if (!status.ok() || receiver_.HasLasted(absl::ZeroDuration())) {
      runtime::WaitForStop(kReconnectAfter);
    }
  }
}

std::string Sender::Fault() const {
  if (receiver_.HasLasted(kAwayIsFaultAfter)) return "the receiver does not answer";
  const absl::StatusOr<int64_t> rejections = outbox_.MostRejections();
  if (!rejections.ok() || storage_.HasLasted(absl::ZeroDuration())) return "its disk is failing";
  if (*rejections > 1) return "the receiver rejects alarms";
  std::error_code absent;
  if (!std::filesystem::is_empty(options_.rejected_dir, absent) && !absent) {
    return "the receiver rejected alarms, which are set aside";
  }
  const absl::Duration since =
      runtime::MonotonicNow() - absl::Seconds(reading_rejected_at_s_.load());
  return since < kRejectedReadingFault ? "the receiver rejects readings" : "";
}

// The receiver's failures are noted, and only the outbox's are returned.
absl::Status Sender::SendNext() {
  const absl::Duration now = runtime::MonotonicNow();
  if (const absl::Status status = link_.Connect(now + options_.answer_timeout); !status.ok()) {
    stuck_.reset();
    NoteReceiver(status);
    return absl::OkStatus();
  }
  const bool probing =
      stuck_ && now - stuck_->since >= kTimeoutsBeforeProbe * options_.answer_timeout;
  if (probing) stuck_->since = now;
  ASSIGN_OR_RETURN(const std::optional<Queued> next,
                   probing ? outbox_.AnyOther(stuck_->queued) : outbox_.Next(now));
  if (!next) {
    if (!stuck_) NoteReceiver(absl::OkStatus());
    outbox_.WaitForMore(kIdleWait);
    return absl::OkStatus();
  }

  const absl::StatusOr<Answer> answer = Exchange(next->message);
  NoteReceiver(answer.status());
  const bool same = stuck_ && stuck_->queued.message.control_id == next->message.control_id;
  if (!answer.ok()) {
    if (!same && !probing) stuck_ = Stuck{*next, now};
    return absl::OkStatus();
  }
  // The receiver answers, so it is the stuck message itself that it will not take.
  const std::optional<Stuck> stuck = std::exchange(stuck_, std::nullopt);
  if (stuck && !same && (probing || stuck->queued.rejections > 0)) {
    RETURN_IF_ERROR(Reject(stuck->queued, {{"no answer"}}));
  }
  if (!answer->acknowledgement.accepted()) return Reject(*next, *answer);
  TrafficOf(*next).accepted.Increment();
  return outbox_.Remove(*next);
}

absl::StatusOr<Sender::Answer> Sender::Exchange(const Message& message) {
  const absl::Duration deadline = runtime::MonotonicNow() + options_.answer_timeout;
  RETURN_IF_ERROR(link_.Send(message.text, deadline));
  // Anything else is an answer to an earlier message, or none at all.
  while (true) {
    ASSIGN_OR_RETURN(std::string reply, link_.Receive(deadline));
    const std::optional<Acknowledgement> ack = ParseAcknowledgement(reply);
    if (!ack) continue;
    if (ack->control_id == message.control_id || (ack->control_id.empty() && !ack->accepted())) {
      return Answer{*ack, std::move(reply)};
    }
  }
}

// The answer's text may quote the patient's name, so only its code is logged.
absl::Status Sender::Reject(const Queued& queued, const Answer& answer) {
  const std::string& id = queued.message.control_id;
  TrafficOf(queued).rejected.Increment();
  if (queued.rejections == 0) {
    spdlog::warn("the receiver rejected {} message {}: {}",
                 queued.alarm_id.empty() ? "reading" : "alarm", id, answer.acknowledgement.code);
  }
  if (queued.alarm_id.empty()) {
    reading_rejected_at_s_ = absl::ToDoubleSeconds(runtime::MonotonicNow());
  } else if (queued.rejections + 1 < options_.most_rejections) {
    return outbox_.Hold(queued, runtime::MonotonicNow() + kResendRejectedAfter);
  } else {
    const std::filesystem::path file =
        options_.rejected_dir / absl::StrCat(absl::StrReplaceAll(id, {{"/", "_"}}), ".hl7");
    std::error_code shown_by_the_write;
    std::filesystem::create_directories(options_.rejected_dir, shown_by_the_write);
    RETURN_IF_ERROR(runtime::WriteFileAtomically(file, queued.message.text + "\n" + answer.text));
    spdlog::error("gave up on an alarm message; deal with {}, then remove it", file.string());
  }
  TrafficOf(queued).given_up.Increment();
  return outbox_.Remove(queued);
}

void Sender::NoteReceiver(const absl::Status& status) {
  receiver_.Note(status);
  metrics_.receiver_up.Set(status.ok() ? 1 : 0);
}

const Metrics::Traffic& Sender::TrafficOf(const Queued& queued) const {
  return queued.alarm_id.empty() ? metrics_.readings : metrics_.alarms;
}

}  // namespace oxiward::exporter
