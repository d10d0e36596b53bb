#ifndef OXIWARD_LIBS_RECORDING_NUMBER_H_
#define OXIWARD_LIBS_RECORDING_NUMBER_H_

#include <optional>
#include <string_view>

namespace oxiward::recording {

// A cell's number, with a decimal point or comma and with or without thousands marks.
struct Number {
  // Taking a lone mark as the decimal one.
  double value = 0;
  // The decimal mark that the spelling proves its file to use, or 0.
  char proves_mark = 0;
  // The lone mark of a spelling such as 1,234, which may also mean a thousand times `value`, or 0.
  char doubtful_mark = 0;
  // Whatever letters or % follow the digits.
  std::string_view unit;
};

// Absent unless the cell is a finite number.
std::optional<Number> ParseNumber(std::string_view cell);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_NUMBER_H_
