#include "gateway/fhir/search.h"

#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/ids.h"

namespace oxiward::gateway::fhir {
namespace {

absl::Status Expected(const std::string& key, const std::string& what) {
  return absl::InvalidArgumentError(absl::StrCat(key, " must be ", what));
}

// The span that a date of some precision covers.
struct Span {
  absl::Time start;
  absl::Time end;
};

template <typename Civil>
std::optional<Span> CivilSpan(const std::string& text) {
  Civil civil;
  if (!absl::ParseCivilTime(text, &civil) || absl::FormatCivilTime(civil) != text) {
    return std::nullopt;
  }
  return Span{absl::FromCivil(civil, absl::UTCTimeZone()),
              absl::FromCivil(civil + 1, absl::UTCTimeZone())};
}

std::optional<Span> ParseSpan(const std::string& text) {
  constexpr size_t kYearDigits = 4;
  if (text.size() < kYearDigits || text.find('-') < kYearDigits) return std::nullopt;
  if (text.size() == kYearDigits) return CivilSpan<absl::CivilYear>(text);
  if (const auto month = CivilSpan<absl::CivilMonth>(text)) return month;
  if (const auto day = CivilSpan<absl::CivilDay>(text)) return day;
  const absl::Duration precision =
      absl::StrContains(text, '.') ? absl::Milliseconds(1) : absl::Seconds(1);
  for (const std::string zone : {"%Ez", ""}) {
    absl::Time time;
    if (absl::ParseTime("%Y-%m-%dT%H:%M:%E*S" + zone, text, &time, nullptr)) {
      return Span{time, time + precision};
    }
    if (absl::ParseTime("%Y-%m-%dT%H:%M" + zone, text, &time, nullptr)) {
      return Span{time, time + absl::Minutes(1)};
    }
  }
  return std::nullopt;
}

absl::Status NarrowByDate(const std::string& value, ObservationSearch& search) {
  const bool prefixed = value.size() > 2 && absl::ascii_isalpha(value[0]);
  const std::string prefix = prefixed ? value.substr(0, 2) : "eq";
  // A zone's '+' that was not escaped arrives as a space.
  const auto span = ParseSpan(absl::StrReplaceAll(value.substr(prefixed ? 2 : 0), {{" ", "+"}}));
  if (!span) return Expected("date", "such as 2030-01-31 or ge2030-01-31T08:00:00Z");
  Span wanted{absl::InfinitePast(), absl::InfiniteFuture()};
  if (prefix == "eq") {
    wanted = *span;
  } else if (prefix == "ge") {
    wanted.start = span->start;
  } else if (prefix == "gt" || prefix == "sa") {
    wanted.start = span->end;
  } else if (prefix == "le") {
    wanted.end = span->end;
  } else if (prefix == "lt" || prefix == "eb") {
    wanted.end = span->start;
  } else {
    return Expected("a date's prefix", "eq, ge, gt, le, lt, sa or eb");
  }
  search.start = std::max(search.start, wanted.start);
  search.end = std::min(search.end, wanted.end);
  return absl::OkStatus();
}

// `tokens` is a list of "code", "system|code" or "system|".
bool AnyTokenMatches(const std::string& tokens, const std::string& system, std::string_view code) {
  const std::vector<std::string> list = absl::StrSplit(tokens, ',');
  return std::any_of(list.begin(), list.end(), [&](const std::string& token) {
    return token == code || token == system + "|" || token == system + "|" + std::string(code);
  });
}

void NarrowByCode(const std::string& tokens, ObservationSearch& search) {
  for (size_t i = 0; i < kMeasures.size(); ++i) {
    const auto& codes = kMeasures[i].codes;
    const auto matches = [&](std::string_view code) {
      return AnyTokenMatches(tokens, kLoinc, code);
    };
    if (std::none_of(codes.begin(), codes.end(), matches)) search.measures.reset(i);
  }
}

absl::Status SetPatient(bool by_identifier, absl::string_view value, PatientSearch& patient) {
  if (!patient.id.empty() || !patient.identifier.empty()) {
    return absl::InvalidArgumentError("name the patient only once");
  }
  if (by_identifier) {
    // The identifiers that a ward types have no system, which is what a leading bar asks for.
    absl::ConsumePrefix(&value, "|");
    patient.identifier =
        absl::StrReplaceAll(value, {{"\\|", "|"}, {"\\,", ","}, {"\\$", "$"}, {"\\\\", "\\"}});
  } else {
    absl::ConsumePrefix(&value, "Patient/");
    patient.id.assign(value.begin(), value.end());
  }
  return absl::OkStatus();
}

absl::Status TakeCommonParameter(const std::string& key, const std::string& value) {
  if (key == "_format") {
    return absl::StrContains(value, "json") ? absl::OkStatus() : Expected(key, "json");
  }
  return absl::InvalidArgumentError(
      absl::StrCat(wire::Quote(key), " is not supported; /fhir/metadata lists what is"));
}

absl::Status TakeParameter(const std::string& key, const std::string& value,
                           ObservationSearch& search) {
  if (key == "patient" || key == "subject") return SetPatient(false, value, search.patient);
  if (key == "patient.identifier" || key == "subject.identifier") {
    return SetPatient(true, value, search.patient);
  }
  if (key == "date") return NarrowByDate(value, search);
  if (key == "code") {
    NarrowByCode(value, search);
  } else if (key == "category") {
    if (!AnyTokenMatches(value, kCategorySystem, "vital-signs")) search.measures.reset();
  } else if (key == "_count") {
    if (!absl::SimpleAtoi(value, &search.count) || search.count == 0) {
      return Expected(key, "1 or more");
    }
    search.count = std::min(search.count, kMaxPageSize);
  } else if (key == "_sort") {
    if (value != "date" && value != "-date") return Expected(key, "date or -date");
    search.newest_first = value == "-date";
  } else if (key == "_cursor") {
    search.cursor = ObservationId::Parse(value);
    if (!search.cursor) return Expected(key, "as a next link gave it");
  } else {
    return TakeCommonParameter(key, value);
  }
  return absl::OkStatus();
}

absl::Status CheckPatient(const PatientSearch& patient, const std::string& parameters) {
  const std::string given = patient.id + patient.identifier;
  if (!given.empty() && runtime::Printable(given) == given) return absl::OkStatus();
  return absl::InvalidArgumentError("name one patient, with " + parameters);
}

}  // namespace

absl::StatusOr<PatientSearch> ParsePatientSearch(const Query& query) {
  PatientSearch search;
  for (const auto& [key, value] : query) {
    if (key == "_id" || key == "identifier") {
      RETURN_IF_ERROR(SetPatient(key == "identifier", value, search));
    } else {
      RETURN_IF_ERROR(TakeCommonParameter(key, value));
    }
  }
  RETURN_IF_ERROR(CheckPatient(search, "_id or identifier"));
  return search;
}

absl::StatusOr<ObservationSearch> ParseObservationSearch(const Query& query) {
  ObservationSearch search;
  for (const auto& [key, value] : query) RETURN_IF_ERROR(TakeParameter(key, value, search));
  RETURN_IF_ERROR(CheckPatient(search.patient, "patient or patient.identifier"));
  return search;
}

}  // namespace oxiward::gateway::fhir
