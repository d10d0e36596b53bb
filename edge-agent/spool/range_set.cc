#include "edge-agent/spool/range_set.h"

#include <algorithm>
#include <utility>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

namespace oxiward::edge {

std::optional<RangeSet> RangeSet::Parse(const std::string& text) {
  RangeSet set;
  for (const absl::string_view item : absl::StrSplit(text, ',', absl::SkipEmpty())) {
    const std::pair<absl::string_view, absl::string_view> ends = absl::StrSplit(item, '-');
    Range range;
    if (!absl::SimpleAtoi(ends.first, &range.first) ||
        !absl::SimpleAtoi(ends.second, &range.last) || range.first == 0 ||
        range.last > kLastSequence) {
      return std::nullopt;
    }
    set.Add(range);
  }
  return set;
}

void RangeSet::Add(Range range) {
  if (range.size() == 0) return;
  const auto begin = std::partition_point(ranges_.begin(), ranges_.end(),
                                          [&](Range each) { return each.last + 1 < range.first; });
  auto end = begin;
  for (; end != ranges_.end() && end->first <= range.last + 1; ++end) {
    range = {std::min(range.first, end->first), std::max(range.last, end->last)};
  }
  ranges_.insert(ranges_.erase(begin, end), range);
}

uint64_t RangeSet::Remove(Range range) {
  uint64_t removed = 0;
  std::vector<Range> kept;
  for (const Range each : ranges_) {
    const Range shared = {std::max(each.first, range.first), std::min(each.last, range.last)};
    removed += shared.size();
    if (shared.size() == 0) {
      kept.push_back(each);
      continue;
    }
    if (each.first < shared.first) kept.push_back({each.first, shared.first - 1});
    if (shared.last < each.last) kept.push_back({shared.last + 1, each.last});
  }
  ranges_ = std::move(kept);
  return removed;
}

bool RangeSet::Contains(uint64_t sequence) const {
  return std::any_of(ranges_.begin(), ranges_.end(),
                     [&](Range each) { return each.first <= sequence && sequence <= each.last; });
}

uint64_t RangeSet::size() const {
  uint64_t total = 0;
  for (const Range each : ranges_) total += each.size();
  return total;
}

RangeSet RangeSet::Complement() const {
  RangeSet rest;
  uint64_t next = 1;
  for (const Range each : ranges_) {
    rest.Add({next, each.first - 1});
    next = each.last + 1;
  }
  rest.Add({next, kLastSequence});
  return rest;
}

std::string RangeSet::ToString() const {
  std::string text;
  for (const Range each : ranges_) {
    absl::StrAppend(&text, text.empty() ? "" : ",", each.first, "-", each.last);
  }
  return text;
}

}  // namespace oxiward::edge
