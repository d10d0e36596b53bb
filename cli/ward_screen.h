#ifndef OXIWARD_CLI_WARD_SCREEN_H_
#define OXIWARD_CLI_WARD_SCREEN_H_

#include <string>

#include "cli/ward_view.h"

namespace oxiward::cli {

// Draws `watch --table` on standard output: in place and in colour at a terminal, and otherwise one
// table after another.
class WardScreen {
 public:
  WardScreen();

  bool at_terminal() const { return at_terminal_; }
  // `trouble` is why the link is down, or empty.
  void Draw(const WardView& view, const std::string& server, const std::string& trouble);

 private:
  const bool at_terminal_;
  const bool in_colour_;
  size_t lines_drawn_ = 0;
};

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_WARD_SCREEN_H_
