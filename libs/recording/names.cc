#include "libs/recording/names.h"

#include <algorithm>
#include <array>
#include <utility>

#include <absl/strings/ascii.h>

#include "libs/recording/cells.h"

namespace oxiward::recording {
namespace {

// Each list has a space either side of every word.

// These leave a channel's name meaning its raw light.
constexpr std::string_view kNeutralWords =
    " raw adc led level value val count counts ppg pleth signal sig ch channel data light intensity"
    " sample reading buffer sensor nm lsb au a u v mv volts pct percent in ";
// These make it something else: a part of the light, a setting or a result.
constexpr std::string_view kDerivedWords =
    " ac dc filt filtered smooth smoothed mean avg average min max rms std delta diff dt interval"
    " norm normalized normalised gain current ma amplitude pa ambient amb baseline peak ratio"
    " valid offset threshold zone temp ibi rr ";
constexpr std::string_view kTimeWords =
    " time timestamp timestamps datetime stamp epoch elapsed uptime clock unix utc zeit"
    " zeitstempel uhrzeit temps tiempo tempo tijd tid ";
constexpr std::string_view kWeakTimeWords = " t ts date datum ";
constexpr std::string_view kCounterKeys =
    " sample samples n i idx index count counter seq sequence no nr sampleno samplenumber samplenum"
    " sampleindex samplecount samplecounter ";
constexpr std::string_view kProseWords =
    " and or of the from for with vs on is are was at to then ";

constexpr std::array<std::pair<std::string_view, double>, 5> kTimeUnits = {{
    {" ms msec msecs milli millis millisecond milliseconds ", 1e-3},
    {" us usec usecs micro micros microsecond microseconds ", 1e-6},
    {" ns nsec nanos nanosecond nanoseconds ", 1e-9},
    {" s sec secs second seconds ", 1},
    {" minute minutes ", 60},
}};

bool Listed(std::string_view list, const std::string& word) {
  return !word.empty() && list.find(" " + word + " ") != std::string_view::npos;
}

bool AnyListed(std::string_view list, const std::vector<std::string>& words) {
  return std::any_of(words.begin(), words.end(), [&](auto& word) { return Listed(list, word); });
}

// As in "redLed", "IRValue" and "led1".
bool StartsWord(std::string_view text, size_t i) {
  const auto upper = [&](size_t at) { return at < text.size() && absl::ascii_isupper(text[at]); };
  const auto lower = [&](size_t at) { return at < text.size() && absl::ascii_islower(text[at]); };
  if (i == 0 || !absl::ascii_isalnum(text[i - 1])) return true;
  return IsDigit(text[i]) != IsDigit(text[i - 1]) || (upper(i) && (lower(i - 1) || lower(i + 1)));
}

// How well `words` name `key`: by a run of them that spells it, and by what is left over.
int FitOfKey(const std::vector<std::string>& words, const std::string& key) {
  for (size_t first = 0; first < words.size(); ++first) {
    std::string run;
    size_t end = first;
    while (end < words.size() && run.size() < key.size()) run += words[end++];
    std::vector<std::string> others(words.begin(), words.begin() + first);
    others.insert(others.end(), words.begin() + end, words.end());
    // Such as "redvalue" and "rawir".
    if (run.size() > key.size()) {
      const size_t extra = run.size() - key.size();
      others.push_back(run.starts_with(key) ? run.substr(key.size()) : run.substr(0, extra));
      if (extra < 3 || !Listed(kNeutralWords, others.back())) continue;
    }
    if (!run.starts_with(key) && !run.ends_with(key)) continue;
    if (AnyListed(kDerivedWords, others)) return 0;
    if (others.empty()) return 3;
    const auto neutral = [](const std::string& word) { return Listed(kNeutralWords, word); };
    return std::all_of(others.begin(), others.end(), neutral) ? 2 : 1;
  }
  return 0;
}

}  // namespace

Name::Name(std::string_view text) {
  // No real name is longer, and matching is quadratic in the number of words.
  constexpr size_t kMaxNameLength = 80;
  text = text.substr(0, kMaxNameLength);
  for (size_t i = 0; i < text.size(); ++i) {
    if (!absl::ascii_isalnum(text[i])) continue;
    if (StartsWord(text, i)) words_.emplace_back();
    words_.back() += absl::ascii_tolower(text[i]);
    key_ += words_.back().back();
  }
  for (size_t i = 0; i < words_.size(); ++i) {
    if (words_[i] == "infra" && i + 1 < words_.size() && words_[i + 1] == "red") {
      words_.erase(words_.begin() + i + 1);
      words_[i] = "ir";
    }
    if (words_[i] == "infrared") words_[i] = "ir";
  }
}

int Name::ChannelFit(const ReadOptions::Channel& channel) const {
  const std::string own = Name(channel.name).key();
  const int aliases = static_cast<int>(channel.aliases.size());
  // A closer match wins, and among equally close ones the better alias does.
  const auto fit = [&](const std::string& key, int rank) {
    // A single letter or a wavelength may mean much else, so it needs neutral company.
    const int closeness = key.empty() ? 0 : FitOfKey(words_, key);
    const bool weak = key.size() == 1 || IsDigit(key[0]);
    return closeness > (weak ? 1 : 0) ? closeness * (aliases + 2) - rank : 0;
  };
  const bool ranked = std::count(channel.aliases.begin(), channel.aliases.end(), own) > 0;
  int best = ranked ? 0 : fit(own, 0);
  for (int i = 0; i < aliases; ++i) best = std::max(best, fit(channel.aliases[i], i + 1));
  if (channel.wavelength_nm != 0 && words_.size() > 1) {
    best = std::max(best, fit(std::to_string(channel.wavelength_nm), aliases + 1));
  }
  // "R" is red in sketches, and the ratio where there is a column called red too.
  return best == 0 && own == "red" && key_ == "r" ? 1 : best;
}

bool Name::IsPlainly(const ReadOptions::Channel& channel) const {
  const int fit = ChannelFit(channel);
  const int best_loose_fit = static_cast<int>(channel.aliases.size()) + 2;
  return fit > best_loose_fit || (fit > 0 && words_.size() == 1);
}

int Name::TimeFit() const {
  if (AnyListed(kDerivedWords, words_)) return 0;
  const int unit = UnitS().has_value() ? 1 : 0;
  if (AnyListed(kTimeWords, words_) || Listed(kTimeWords, key_)) return 4 + unit;
  if (!words_.empty() && Listed(kWeakTimeWords, words_[0]) && words_.size() == 1U + unit) {
    return words_[0][0] == 'd' ? 1 : 2 + unit;
  }
  return words_.size() == 1 ? 3 * unit : 0;
}

bool Name::IsCounter() const { return Listed(kCounterKeys, key_); }

std::optional<double> Name::UnitS() const {
  for (const auto& [spellings, seconds] : kTimeUnits) {
    if (AnyListed(spellings, words_)) return seconds;
  }
  return std::nullopt;
}

bool Name::IsProse() const { return Listed(kProseWords, key_); }

}  // namespace oxiward::recording
