#ifndef OXIWARD_LIBS_RECORDING_COLUMNS_H_
#define OXIWARD_LIBS_RECORDING_COLUMNS_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include "libs/recording/cells.h"
#include "libs/recording/names.h"
#include "libs/recording/read_options.h"

namespace oxiward::recording {

// Where in a line each thing is.
struct Layout {
  std::vector<std::optional<size_t>> channels;
  std::optional<size_t> time;
  std::optional<size_t> counter;
  std::optional<double> seconds_per_tick;
  size_t width = 0;
  // False if a channel's name has other words in it, as "Red saturated" and "Red (660 nm)" have.
  bool plainly_named = true;

  size_t ChannelsFound() const;
  bool Whole() const { return ChannelsFound() == channels.size(); }
};

// Finds the channels among a file's names, by what they say and by --columns. Never by position,
// unless --columns gives the positions.
class Columns {
 public:
  static absl::StatusOr<Columns> Create(const ReadOptions& options);

  // An error if every channel is there, but two names fit one equally well.
  absl::StatusOr<Layout> Find(const Cells& names) const;

  // Present if --columns gave each column's meaning in order.
  const std::optional<Layout>& by_position() const { return by_position_; }

  // That `names` lack the first channel that `layout` lacks, and the remedy.
  std::string ExplainMissing(const Layout& layout, const Cells& names) const;
  // Such as "red,ir".
  std::string ChannelList() const;

 private:
  absl::Status TakePairs(const std::vector<std::string>& pairs);
  absl::Status TakeList(const std::vector<std::string>& list);
  std::optional<size_t> ChannelCalled(const Name& name) const;
  void FindTime(const std::vector<Name>& names, Layout& layout) const;

  std::vector<ReadOptions::Channel> channels_;
  // The file's name for each channel, and for the time, where --columns gives one.
  std::vector<std::optional<std::string>> given_;
  std::optional<std::string> given_time_;
  std::optional<Layout> by_position_;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_COLUMNS_H_
