#include "cli/progress_bar.h"

#include <unistd.h>

#include <cstdio>
#include <string>

#include <absl/strings/str_format.h>

namespace oxiward::cli {
namespace {

constexpr std::chrono::milliseconds kBarFirstAfter{500};
constexpr std::chrono::milliseconds kBarEvery{100};
constexpr size_t kBarWidth = 40;

}  // namespace

ProgressBar::ProgressBar()
    : enabled_(isatty(STDERR_FILENO) != 0),
      next_draw_(std::chrono::steady_clock::now() + kBarFirstAfter) {}

void ProgressBar::Show(double done) {
  if (!enabled_ || done <= 0 || std::chrono::steady_clock::now() < next_draw_) return;
  next_draw_ = std::chrono::steady_clock::now() + kBarEvery;
  std::string bar(static_cast<size_t>(done * kBarWidth), '#');
  bar.resize(kBarWidth, '-');
  absl::FPrintF(stderr, "\r[%s] %3.0f %%", bar, 100 * done);
  drawn_ = true;
}

void ProgressBar::Erase() {
  if (drawn_) std::fputs("\r\x1B[K", stderr);
  drawn_ = false;
}

}  // namespace oxiward::cli
