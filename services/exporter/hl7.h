#ifndef OXIWARD_SERVICES_EXPORTER_HL7_H_
#define OXIWARD_SERVICES_EXPORTER_HL7_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <absl/time/time.h>

// The syntax of HL7 version 2, with the standard delimiters.
namespace oxiward::exporter {

// Any text as one component. No delimiter, line end or MLLP framing byte survives in it.
std::string Escape(std::string_view text);

// In UTC, to the second.
std::string Hl7Time(absl::Time time);

// One line of a message. Fields are numbered as in the standard.
class Segment {
 public:
  explicit Segment(std::string name) : fields_{std::move(name)} {}

  // `value` is written as it is: pass people's text through Escape.
  Segment& Set(size_t field, std::string_view value);
  // With its line end.
  std::string Text() const;

 private:
  std::vector<std::string> fields_;
};

struct Acknowledgement {
  std::string code;        // MSA-1: one of AA, AE, AR, CA, CE and CR.
  std::string control_id;  // MSA-2. A receiver that could not read the message leaves it empty.

  bool accepted() const { return code == "AA" || code == "CA"; }
};

// Absent if `reply` is not an acknowledgement. The sender's delimiters may be any.
std::optional<Acknowledgement> ParseAcknowledgement(std::string_view reply);

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_HL7_H_
