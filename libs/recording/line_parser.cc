#include "libs/recording/line_parser.h"

#include <algorithm>
#include <utility>

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>

#include "libs/recording/labelled.h"
#include "libs/recording/messages.h"
#include "libs/recording/row_builder.h"
#include "libs/recording/table.h"
#include "libs/runtime/status.h"
#include "libs/text/decoder.h"

namespace oxiward::recording {
namespace {

// A title may hold a line or two of bare numbers. This many are data that nothing describes.
constexpr int kMaxUnnamedLines = 8;

// Removes the mark that starts a comment, and says whether there was one.
bool TakeCommentMark(std::string_view& line) {
  const bool comment = line.starts_with('#') || line.starts_with("//") || line.starts_with('%');
  // "#" alone is the name of a counter's column.
  if (!comment || line.find_first_of("\t;,") == 1) return false;
  line = Trim(line.substr(std::min(line.find_first_not_of("#/%"), line.size())));
  return true;
}

}  // namespace

class LineParser::Impl {
 public:
  Impl(const ReadOptions& options, Columns columns)
      : builder(options), columns_(std::move(columns)) {
    if (columns_.by_position()) table_.emplace(*columns_.by_position(), 0);
  }

  absl::StatusOr<Outcome> Feed(std::string_view line) {
    if (line.size() > kMaxLineBytes) return Skip("it is too long");
    line = Normalize(line, storage_);
    if (line.find_first_not_of("\t;|, \"") == std::string_view::npos) return Outcome::kIgnored;
    monitor_time_ = TakeMonitorTime(line);
    if (std::string_view text = Trim(line); TakeCommentMark(text)) {
      // Some programs write their header as a comment.
      if (!any_row_) ReadHeader(text).IgnoreError();
      return Outcome::kIgnored;
    }

    if (table_ && table_->confirmed() && IsSummary(line)) return Outcome::kIgnored;

    absl::Status damage;
    if (table_) {
      damage = ReadTableRow(line);
      if (damage.ok()) return Accept();
      if (!absl::IsDataLoss(damage)) return damage;
      if (table_->TakeUnits(cells_)) return Outcome::kIgnored;
    }
    if (!table_ || !table_->confirmed()) {
      const absl::StatusOr<LabelledValues::Found> found = labelled_.Read(line, columns_);
      if (!found.ok()) return found.status();
      if (*found != LabelledValues::Found::kNothing) return ReadLabelled(*found);
    }
    const absl::StatusOr<bool> header = ReadHeader(line);
    if (!header.ok()) return header.status();
    return *header ? Outcome::kIgnored : Reject(line, damage);
  }

  absl::Status WhyNoRows() const {
    std::string why = near_miss_;
    if (!first_skip.empty() && (table_ || why.empty())) why = first_skip;
    if (why.empty() && unnamed_lines_ > 0) {
      why = absl::StrCat("line ", first_unnamed_line_, ": ", UnnamedAdvice());
    }
    if (why.empty() && (lines == 0 || table_)) why = "there are no samples";
    if (why.empty()) {
      why = absl::StrCat("no line names ", columns_.ChannelList(),
                         "; add a header, or say which column is which with --columns");
    }
    return absl::InvalidArgumentError(why);
  }

  RowBuilder builder;
  Row row;
  int64_t lines = 0;
  int64_t skipped = 0;
  std::string first_skip;

 private:
  absl::Status ReadTableRow(std::string_view line) {
    if (!table_->Split(line, cells_)) {
      const bool by_position = !headed_ && !table_->confirmed();
      return absl::DataLossError(
          absl::StrCat("it has ", cells_.size(), cells_.size() == 1 ? " cell" : " cells", " where ",
                       by_position ? "--columns names " : "the header has ", table_->layout().width,
                       by_position ? "; name every column, with - for one to skip" : ""));
    }
    absl::Status status =
        builder.Build(table_->layout(), cells_, table_->separator(), monitor_time_, row);
    if (status.ok()) table_->Confirm(cells_);
    return status;
  }

  absl::StatusOr<Outcome> ReadLabelled(LabelledValues::Found found) {
    if (found == LabelledValues::Found::kPart) return Outcome::kIgnored;
    absl::Status status =
        found == LabelledValues::Found::kWhole
            ? builder.Build(labelled_.layout(), labelled_.values(), 0, monitor_time_, row)
            : absl::DataLossError(columns_.ExplainMissing(labelled_.layout(), labelled_.names()));
    if (status.ok()) {
      // What looked like a header was only a message.
      if (headed_) table_.reset();
      return Accept();
    }
    if (!absl::IsDataLoss(status)) return status;
    ++lost_;
    return Skip(runtime::Message(status));
  }

  absl::StatusOr<bool> ReadHeader(std::string_view line) {
    std::string near_miss;
    absl::StatusOr<std::optional<Table>> found = Table::FromHeader(line, columns_, near_miss);
    if (!found.ok()) return found.status();
    if (!near_miss.empty()) near_miss_ = absl::StrCat("line ", lines, ": ", near_miss);
    if (!found->has_value()) return false;
    // Amid a table, words parted by spaces are a message, such as "red ir saturated".
    if (table_ && table_->confirmed() && (*found)->separator() == ' ' &&
        table_->separator() != ' ') {
      return false;
    }
    const Layout& named = (*found)->layout();
    const std::optional<Layout>& given = columns_.by_position();
    if (given && given->width == named.width && given->channels != named.channels) {
      return absl::InvalidArgumentError(
          "the header and --columns put the channels in different orders; leave out --columns, or "
          "if the header is wrong, give pairs such as --columns red=ir,ir=red");
    }
    if (given && given->width == named.width) {
      table_.emplace(given->time ? WithUnitOf(named, *given) : *given, (*found)->separator());
    } else {
      table_ = *std::move(found);
    }
    headed_ = true;
    return true;
  }

  static Layout WithUnitOf(const Layout& named, Layout given) {
    if (!given.seconds_per_tick && named.time == given.time) {
      given.seconds_per_tick = named.seconds_per_tick;
    }
    return given;
  }

  // For a line that is neither a row nor a header.
  absl::StatusOr<Outcome> Reject(std::string_view line, const absl::Status& damage) {
    const bool numeric = IsAllNumbers(Trim(line));
    if (table_) {
      const auto is_number = [](std::string_view cell) {
        return !cell.empty() && IsDigit(cell[0]);
      };
      const size_t numbers = std::count_if(cells_.begin(), cells_.end(), is_number);
      const bool fits = cells_.size() == table_->layout().width;
      if (numeric || 2 * numbers >= cells_.size() || (fits && numbers > 0 && !any_row_)) {
        ++lost_;
        return Skip(runtime::Message(damage));
      }
    }
    if (any_row_) return Skip(absl::StrCat(text::Quote(line), " holds no samples"));
    if (!numeric) return Outcome::kIgnored;
    if (unnamed_lines_++ == 0) first_unnamed_line_ = lines;
    if (unnamed_lines_ < kMaxUnnamedLines) return Outcome::kIgnored;
    return WhyNoRows();
  }

  std::string UnnamedAdvice() const {
    return absl::StrCat(
        "these numbers have no header, and channels are never guessed from their position; give "
        "each column's meaning in order with --columns, such as --columns ",
        columns_.ChannelList(), " or --columns time,", columns_.ChannelList());
  }

  Outcome Accept() {
    row.lost_before = std::exchange(lost_, 0);
    any_row_ = true;
    return Outcome::kRow;
  }

  Outcome Skip(const std::string& why) {
    if (skipped++ == 0) first_skip = absl::StrCat("line ", lines, ": ", why);
    return Outcome::kSkipped;
  }

  Columns columns_;
  std::optional<Table> table_;
  bool headed_ = false;  // Whether the table came from a header, as opposed to --columns.
  LabelledValues labelled_;
  std::string storage_;
  Cells cells_;
  std::string_view monitor_time_;
  bool any_row_ = false;
  int64_t lost_ = 0;
  std::string near_miss_;
  int64_t unnamed_lines_ = 0;
  int64_t first_unnamed_line_ = 0;
};

absl::StatusOr<LineParser> LineParser::Create(const ReadOptions& options) {
  absl::StatusOr<Columns> columns = Columns::Create(options);
  if (!columns.ok()) return columns.status();
  return LineParser(std::make_unique<Impl>(options, *std::move(columns)));
}

LineParser::LineParser(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
LineParser::LineParser(LineParser&&) noexcept = default;
LineParser& LineParser::operator=(LineParser&&) noexcept = default;
LineParser::~LineParser() = default;

absl::StatusOr<LineParser::Outcome> LineParser::Feed(std::string_view line) {
  ++impl_->lines;
  absl::StatusOr<Outcome> outcome = impl_->Feed(line);
  if (outcome.ok() || absl::StartsWith(outcome.status().message(), "line ")) return outcome;
  return absl::Status(outcome.status().code(),
                      absl::StrCat("line ", impl_->lines, ": ", outcome.status().message()));
}

const Row& LineParser::row() const { return impl_->row; }
int64_t LineParser::lines() const { return impl_->lines; }
int64_t LineParser::skipped_lines() const { return impl_->skipped; }
absl::Status LineParser::WhyNoRows() const { return impl_->WhyNoRows(); }

std::optional<double> LineParser::seconds_per_tick() const {
  return impl_->builder.seconds_per_tick();
}

std::vector<std::string> LineParser::Warnings() const {
  std::vector<std::string> warnings;
  if (impl_->skipped == 1) warnings.push_back("skipped 1 line, " + impl_->first_skip);
  if (impl_->skipped > 1) {
    warnings.push_back(
        absl::StrCat("skipped ", impl_->skipped, " lines; the first is ", impl_->first_skip));
  }
  if (const int64_t count = impl_->builder.negative_values(); count > 0) {
    warnings.push_back(NegativeValuesWarning(count));
  }
  return warnings;
}

}  // namespace oxiward::recording
