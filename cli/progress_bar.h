#ifndef OXIWARD_CLI_PROGRESS_BAR_H_
#define OXIWARD_CLI_PROGRESS_BAR_H_

#include <chrono>

namespace oxiward::cli {

// A bar on standard error, for work that turns out to be long. It draws nothing unless that is a
// terminal. Erase it before writing anything else there.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { Erase(); }

  // `done` is from 0 to 1.
  void Show(double done);
  void Erase();

 private:
  bool enabled_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_draw_;
};

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_PROGRESS_BAR_H_
