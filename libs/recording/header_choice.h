#ifndef OXIWARD_LIBS_RECORDING_HEADER_CHOICE_H_
#define OXIWARD_LIBS_RECORDING_HEADER_CHOICE_H_

#include <cstdint>
#include <optional>

#include "libs/recording/columns.h"
#include "libs/recording/table.h"

namespace oxiward::recording {

// A line that names every channel. It may yet be a remark, and a remark that is taken for the
// header can swap red and IR.
struct Header {
  Table table;
  bool commented = false;
  int64_t line = 0;
};

enum class HeaderChoice : uint8_t {
  kHeader,
  kRemark,
  kAmbiguous,  // It contradicts the header before it, and neither is the likelier.
};

// `current` is the header in force, and `given` the positions from --columns. `amid_samples` is
// true once samples have been read, or may have gone by unseen.
HeaderChoice ChooseHeader(const Header& candidate, const std::optional<Header>& current,
                          const std::optional<Layout>& given, bool amid_samples);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_HEADER_CHOICE_H_
