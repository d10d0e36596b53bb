#include "libs/sensor/catalogue.h"

#include <cmath>

#include <absl/strings/str_cat.h>

#include "libs/runtime/status.h"
#include "libs/sensor/calibration.h"
#include "libs/sensor/probe_spaces.h"
#include "libs/sensor/record.h"
#include "libs/text/decoder.h"

namespace oxiward::sensor {
namespace {

constexpr int kMaxModels = 1024;
constexpr int kMaxBins = 256;

absl::Status CheckBin(const v1::SensorModel& entry, int i) {
  const v1::SensorModel::ResistorBin& bin = entry.resistor_bins(i);
  if (!(bin.min_ohms() >= 0 && bin.min_ohms() < bin.max_ohms() && std::isfinite(bin.max_ohms()))) {
    return absl::InvalidArgumentError("min_ohms must be from 0 to under a finite max_ohms");
  }
  for (int earlier = 0; earlier < i; ++earlier) {
    const v1::SensorModel::ResistorBin& other = entry.resistor_bins(earlier);
    if (bin.min_ohms() < other.max_ohms() && other.min_ohms() < bin.max_ohms()) {
      return absl::InvalidArgumentError(absl::StrCat("overlaps bin ", earlier + 1));
    }
  }
  return ToCurve(bin.calibration()).status();
}

// A resistor that is in no bin gets no curve: the model's default would be a silent guess.
const v1::Calibration& CurveOffered(const v1::SensorModel& entry, double ohms) {
  if (ohms == 0 || entry.resistor_bins().empty()) return entry.defaults().calibration();
  for (const v1::SensorModel::ResistorBin& bin : entry.resistor_bins()) {
    if (ohms >= bin.min_ohms() && ohms < bin.max_ohms()) return bin.calibration();
  }
  return v1::Calibration::default_instance();
}

bool LacksFormula(const v1::Piece& piece) {
  return piece.formula_case() == v1::Piece::FORMULA_NOT_SET;
}

void CompleteCurve(const v1::Calibration& offered, v1::Calibration& own) {
  // One open piece is a whole curve, unless the entry keeps a place for it among other pieces.
  const bool keeps_place =
      offered.pieces_size() > own.pieces_size() && LacksFormula(offered.pieces(0));
  if (CheckWhole(own).ok() && !keeps_place) return;
  for (int i = 0; i < offered.pieces_size(); ++i) {
    v1::Piece merged = offered.pieces(i);
    if (i == own.pieces_size()) own.add_pieces();
    v1::Piece& piece = *own.mutable_pieces(i);
    if (!LacksFormula(piece)) merged.clear_formula();
    merged.MergeFrom(piece);
    piece = merged;
  }
}

}  // namespace

absl::Status Validate(const v1::SensorModel& entry) {
  const std::string& model = entry.defaults().model();
  const auto refuse = [&](const auto&... parts) {
    return absl::InvalidArgumentError(absl::StrCat("model ", text::Quote(model), ": ", parts...));
  };
  if (model.empty()) return absl::InvalidArgumentError("an entry needs a name in defaults.model");
  if (absl::Status s = CheckPartial(entry.defaults()); !s.ok()) return refuse(s.message());
  if (entry.defaults().has_probe_spaces() && entry.defaults().channels().empty()) {
    return refuse("probe_spaces need the channels beside them");
  }
  if (entry.resistor_bins_size() > kMaxBins) return refuse("over ", kMaxBins, " resistor bins");
  for (int i = 0; i < entry.resistor_bins_size(); ++i) {
    if (absl::Status s = CheckBin(entry, i); !s.ok()) {
      return refuse("resistor bin ", i + 1, ": ", s.message());
    }
  }
  return absl::OkStatus();
}

absl::Status Validate(const v1::SensorCatalogue& catalogue) {
  if (catalogue.models_size() > kMaxModels) {
    return absl::InvalidArgumentError(
        absl::StrCat("the catalogue has over ", kMaxModels, " models"));
  }
  for (const v1::SensorModel& entry : catalogue.models()) {
    RETURN_IF_ERROR(Validate(entry));
    if (FindModel(catalogue, entry.defaults().model()) != &entry) {
      return absl::InvalidArgumentError(
          absl::StrCat("model ", text::Quote(entry.defaults().model()), " has two entries"));
    }
  }
  return absl::OkStatus();
}

const v1::SensorModel* FindModel(const v1::SensorCatalogue& catalogue, std::string_view model) {
  for (const v1::SensorModel& entry : catalogue.models()) {
    if (entry.defaults().model() == model) return &entry;
  }
  return nullptr;
}

v1::SensorRecord Complete(const v1::SensorRecord& record, const v1::SensorModel* entry) {
  v1::SensorRecord whole = record;
  if (entry == nullptr) return whole;
  const v1::SensorRecord& defaults = entry->defaults();
  if (whole.channels().empty()) *whole.mutable_channels() = defaults.channels();
  if (whole.full_scale() == 0) whole.set_full_scale(defaults.full_scale());
  if (whole.maker().empty()) whole.set_maker(defaults.maker());
  if (whole.note().empty()) whole.set_note(defaults.note());
  if (whole.site() == v1::SensorRecord::SITE_UNSPECIFIED) whole.set_site(defaults.site());
  if (whole.geometry() == v1::SensorRecord::GEOMETRY_UNSPECIFIED) {
    whole.set_geometry(defaults.geometry());
  }
  if (defaults.disposable()) whole.set_disposable(true);
  if (!whole.has_gain_corner() && defaults.has_gain_corner()) {
    *whole.mutable_gain_corner() = defaults.gain_corner();
  }
  if (!whole.has_probe_spaces() && defaults.has_probe_spaces()) {
    // A catalogue's update must not turn away a streaming sensor that lacks these wavelengths.
    *whole.mutable_probe_spaces() = defaults.probe_spaces();
    if (!ToSpaces(whole).ok()) whole.clear_probe_spaces();
  }
  const v1::Calibration& offered = CurveOffered(*entry, record.coding_resistor_ohms());
  if (!offered.pieces().empty()) CompleteCurve(offered, *whole.mutable_calibration());
  return whole;
}

}  // namespace oxiward::sensor
