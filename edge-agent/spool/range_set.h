#ifndef OXIWARD_EDGE_AGENT_SPOOL_RANGE_SET_H_
#define OXIWARD_EDGE_AGENT_SPOOL_RANGE_SET_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace oxiward::edge {

// Above any block's sequence number, and far enough below SQLite's largest integer to add to.
inline constexpr uint64_t kLastSequence = uint64_t{1} << 62;

// Sequence numbers from `first` to `last`, inclusive. Empty if `last` is the smaller.
struct Range {
  uint64_t first = 1;
  uint64_t last = 0;

  uint64_t size() const { return last < first ? 0 : last - first + 1; }
  bool operator==(const Range&) const = default;
};

// A set of sequence numbers, from 1 to kLastSequence, that come in few long runs.
class RangeSet {
 public:
  // The inverse of ToString.
  static std::optional<RangeSet> Parse(const std::string& text);

  void Add(Range range);
  // Returns how many of them were in the set.
  uint64_t Remove(Range range);

  bool Contains(uint64_t sequence) const;
  uint64_t size() const;
  bool empty() const { return ranges_.empty(); }
  // In rising order, and none touches the next.
  const std::vector<Range>& ranges() const { return ranges_; }
  RangeSet Complement() const;

  // Such as "1-5,9-9".
  std::string ToString() const;
  bool operator==(const RangeSet&) const = default;

 private:
  std::vector<Range> ranges_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SPOOL_RANGE_SET_H_
