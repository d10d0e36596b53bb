#ifndef OXIWARD_LIBS_RUNTIME_TEXT_H_
#define OXIWARD_LIBS_RUNTIME_TEXT_H_

#include <string>
#include <string_view>

namespace oxiward::runtime {

// People's text for a terminal or a log. Control characters, marks that reverse the writing
// direction and bytes that are not UTF-8 each become U+FFFD.
std::string Printable(std::string_view text);

// People's text as one CSV cell, quoted where needed. What a spreadsheet would take for a formula
// gets a leading apostrophe, so this is not for numbers that may be negative.
std::string CsvCell(std::string_view text);

// A JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string JsonString(std::string_view text);

}  // namespace oxiward::runtime

#endif  // OXIWARD_LIBS_RUNTIME_TEXT_H_
