#ifndef OXIWARD_LIBS_RECORDING_CELLS_H_
#define OXIWARD_LIBS_RECORDING_CELLS_H_

#include <string>
#include <string_view>
#include <vector>

namespace oxiward::recording {

// Cutting a line into its parts. The views point into the line.

using Cells = std::vector<std::string_view>;

// In the order to try them: a comma may be a decimal mark, and a space mere padding.
inline constexpr std::string_view kSeparators = "\t;|, ";

inline bool IsDigit(char c) { return c >= '0' && c <= '9'; }
inline bool IsLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

std::string_view Trim(std::string_view text);

// Spells typographic and full-width characters as ASCII, and drops colour codes and no-break
// spaces between digits. Gives `line` itself if it is plain, and otherwise a view of `storage`.
std::string_view Normalize(std::string_view line, std::string& storage);

// Cells come without their quotes and padding. The separator ' ' stands for any run of blanks.
void SplitCells(std::string_view line, char separator, Cells& cells);

// Finds each `name=value`, `name:value` and `name[value]`. A value that is no number is empty.
void SplitLabelled(std::string_view line, Cells& names, Cells& values);

// Removes and gives the time of day that a serial monitor puts first, as in "10:02:03.456 -> "
// and "[10:02:03.456] ". Empty if there is none.
std::string_view TakeMonitorTime(std::string_view& line);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_CELLS_H_
