#include "libs/recording/columns.h"

#include <algorithm>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include "libs/text/decoder.h"

namespace oxiward::recording {
namespace {

bool HoldsChannel(const Layout& layout, size_t column) {
  return std::find(layout.channels.begin(), layout.channels.end(), column) != layout.channels.end();
}

}  // namespace

size_t Layout::ChannelsFound() const {
  return channels.size() - std::count(channels.begin(), channels.end(), std::nullopt);
}

absl::StatusOr<Columns> Columns::Create(const ReadOptions& options) {
  if (options.channels.empty()) return absl::InvalidArgumentError("there are no channels to read");
  Columns columns;
  columns.channels_ = options.channels;
  columns.given_.resize(options.channels.size());
  if (options.columns.empty()) return columns;
  const bool pairs = options.columns[0].find('=') != std::string::npos;
  const absl::Status status =
      pairs ? columns.TakePairs(options.columns) : columns.TakeList(options.columns);
  if (!status.ok()) return status;
  return columns;
}

std::optional<size_t> Columns::ChannelCalled(const Name& name) const {
  for (size_t i = 0; i < channels_.size(); ++i) {
    if (Name(channels_[i].name).key() == name.key()) return i;
  }
  return std::nullopt;
}

absl::Status Columns::TakePairs(const std::vector<std::string>& pairs) {
  for (const std::string& pair : pairs) {
    const size_t equals = pair.find('=');
    const Name meaning(pair.substr(0, equals));
    const std::optional<size_t> channel = ChannelCalled(meaning);
    if (equals == std::string::npos || (!channel && meaning.key() != "time")) {
      return absl::InvalidArgumentError(absl::StrCat("--columns has ", text::Quote(pair),
                                                     "; write MEANING=NAME, where MEANING is one "
                                                     "of time,",
                                                     ChannelList()));
    }
    (channel ? given_[*channel] : given_time_) = pair.substr(equals + 1);
  }
  return absl::OkStatus();
}

absl::Status Columns::TakeList(const std::vector<std::string>& list) {
  const std::vector<Name> names(list.begin(), list.end());
  Layout layout{.width = list.size()};
  layout.channels.resize(channels_.size());
  size_t named = 0;
  for (size_t column = 0; column < names.size(); ++column) {
    if (const std::optional<size_t> channel = ChannelCalled(names[column])) {
      layout.channels[*channel] = column;
      ++named;
    }
  }
  if (layout.Whole() && named == channels_.size()) {
    FindTime(names, layout);
    by_position_ = layout;
    return absl::OkStatus();
  }
  if (named > 0 || list.size() != channels_.size()) {
    return absl::InvalidArgumentError(absl::StrCat(
        "--columns must name each of ", ChannelList(), " once, as in time,", ChannelList(),
        " (- skips a column), or give the file's names, as in ", channels_[0].name, "=NAME"));
  }
  given_.assign(list.begin(), list.end());
  return absl::OkStatus();
}

void Columns::FindTime(const std::vector<Name>& names, Layout& layout) const {
  const std::string given = Name(given_time_.value_or("")).key();
  int best = 0;
  for (size_t column = 0; column < names.size(); ++column) {
    if (HoldsChannel(layout, column)) continue;
    const Name& name = names[column];
    const int fit = given_time_ ? !given.empty() && name.key() == given : name.TimeFit();
    if (fit > best) {
      best = fit;
      layout.time = column;
      layout.seconds_per_tick = name.UnitS();
    }
    if (name.IsCounter() && !layout.counter) layout.counter = column;
  }
}

absl::StatusOr<Layout> Columns::Find(const Cells& cells) const {
  const std::vector<Name> names(cells.begin(), cells.end());
  Layout layout{.width = names.size()};
  absl::Status ambiguous;
  for (size_t i = 0; i < channels_.size(); ++i) {
    const std::string given = Name(given_[i].value_or("")).key();
    int best = 0;
    std::optional<size_t> found, rival;
    for (size_t column = 0; column < names.size(); ++column) {
      const Name& name = names[column];
      const int fit =
          given_[i] ? !given.empty() && name.key() == given : name.ChannelFit(channels_[i]);
      if (fit > 0 && fit == best) rival = column;
      if (fit > best) {
        best = fit;
        found = column;
        rival.reset();
      }
    }
    // A name that fits two channels, such as "red/ir", is neither.
    if (found && HoldsChannel(layout, *found)) {
      std::replace(layout.channels.begin(), layout.channels.end(), found, std::optional<size_t>());
      found.reset();
    }
    layout.channels.push_back(found);
    if (found && !given_[i] && !names[*found].IsPlainly(channels_[i])) layout.plainly_named = false;
    if (found && rival) {
      ambiguous = absl::InvalidArgumentError(absl::StrCat(
          "both ", text::Quote(cells[*found]), " and ", text::Quote(cells[*rival]), " could be ",
          channels_[i].name, "; choose with --columns ", channels_[i].name, "=NAME"));
    }
  }
  if (layout.Whole() && !ambiguous.ok()) return ambiguous;
  FindTime(names, layout);
  if (layout.Whole() && !layout.time && !Name(given_time_.value_or("")).key().empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat("nothing is named ", text::Quote(*given_time_), "; correct --columns"));
  }
  return layout;
}

std::string Columns::ExplainMissing(const Layout& layout, const Cells& names) const {
  const size_t missing = std::find(layout.channels.begin(), layout.channels.end(), std::nullopt) -
                         layout.channels.begin();
  std::string listed;
  for (const std::string_view name : names) listed.append(listed.empty() ? "" : ", ").append(name);
  const std::string& channel = channels_[missing].name;
  return absl::StrCat("none of ", text::Quote(listed), " is named ",
                      text::Quote(given_[missing].value_or(channel)),
                      "; say which is which with --columns, as in --columns ", channel, "=NAME");
}

std::string Columns::ChannelList() const {
  return absl::StrJoin(channels_, ",", [](std::string* out, auto& c) { *out += c.name; });
}

}  // namespace oxiward::recording
