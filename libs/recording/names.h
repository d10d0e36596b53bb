#ifndef OXIWARD_LIBS_RECORDING_NAMES_H_
#define OXIWARD_LIBS_RECORDING_NAMES_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "libs/recording/read_options.h"

namespace oxiward::recording {

// What a column's name, or a value's label, says that it holds. Each Fit is 0 if the name cannot
// mean that, and otherwise larger the surer it is.
class Name {
 public:
  explicit Name(std::string_view text);

  int ChannelFit(const ReadOptions::Channel& channel) const;
  // Whether it is the channel's name with no company but words such as "raw" and "level".
  bool IsPlainly(const ReadOptions::Channel& channel) const;
  int TimeFit() const;
  bool IsCounter() const;
  // The unit of time that it mentions, as in "time_ms" and "Time [s]".
  std::optional<double> UnitS() const;
  // Whether it is one word that joins others in a sentence, such as "and".
  bool IsProse() const;

  // In lower case and without spaces or punctuation, so that "IR (raw)" equals "ir_raw".
  const std::string& key() const { return key_; }

 private:
  std::vector<std::string> words_;
  std::string key_;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_NAMES_H_
