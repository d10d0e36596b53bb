#include "libs/recording/line_parser.h"

#include <algorithm>
#include <utility>

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>

#include "libs/recording/header_choice.h"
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

// Likewise, a title may hold a few lines such as "red=24, ir=31". This many are samples.
constexpr int kLabelledRowsToSettle = 4;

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
      : builder(options),
        columns_(std::move(columns)),
        live_(options.live),
        labelled_(columns_, live_) {
    if (columns_.by_position()) table_.emplace(*columns_.by_position(), 0);
  }

  absl::StatusOr<Outcome> Feed(std::string_view line) {
    if (line.size() > kMaxLineBytes) return Skip("it is too long");
    line = Normalize(line, storage_);
    if (line.find_first_not_of("\t;|, \"") == std::string_view::npos) return Outcome::kIgnored;
    monitor_time_ = TakeMonitorTime(line);
    if (std::string_view text = Trim(line); TakeCommentMark(text)) {
      return ReadComment(text);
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
    std::string near_miss;
    ASSIGN_OR_RETURN(std::optional<Table> named, Table::FromHeader(line, columns_, near_miss));
    if (!near_miss.empty()) near_miss_ = absl::StrCat("line ", lines, ": ", near_miss);
    if (!named) return Reject(line, damage);
    ASSIGN_OR_RETURN(const bool taken, Consider({*std::move(named), false, lines}));
    if (taken) return Outcome::kIgnored;
    return Skip(absl::StrCat(text::Quote(line), " is taken for a remark, not a header"));
  }

  void Interrupt() { labelled_.Interrupt(); }

  absl::Status WhyNoRows() const {
    std::string why = near_miss_;
    const bool unnamed = unnamed_lines_ >= kMaxUnnamedLines;
    if (!first_skip.empty() && (table_ || (why.empty() && !unnamed))) why = first_skip;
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
      const bool by_position = !header_ && !table_->confirmed();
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
    if (found == LabelledValues::Found::kOutOfTurn) {
      lost_ += labelled_.dropped().samples;
      return Skip("a channel is out of turn, so a line of its sample was lost",
                  labelled_.dropped().lines);
    }
    const bool whole = found == LabelledValues::Found::kWhole;
    if (whole && ++labelled_rows_ >= kLabelledRowsToSettle) {
      // What looked like a header was only a message.
      table_.reset();
      header_.reset();
    }
    if (whole && header_) return Skip("labelled values under a header are taken for a title");
    absl::Status status =
        whole ? builder.Build(labelled_.layout(), labelled_.values(), 0, monitor_time_, row)
              : absl::DataLossError(columns_.ExplainMissing(labelled_.layout(), labelled_.names()));
    if (status.ok()) return Accept();
    if (!absl::IsDataLoss(status)) return status;
    ++lost_;
    return Skip(runtime::Message(status));
  }

  absl::StatusOr<Outcome> ReadComment(std::string_view text) {
    std::string near_miss;
    std::optional<Table> named =
        Table::FromHeader(text, columns_, near_miss).value_or(std::nullopt);
    if (named) RETURN_IF_ERROR(Consider({*std::move(named), true, lines}).status());
    return Outcome::kIgnored;
  }

  // Whether `candidate` has become the header.
  absl::StatusOr<bool> Consider(Header candidate) {
    const std::optional<Layout>& given = columns_.by_position();
    const bool amid_samples =
        live_ || (table_ && table_->confirmed()) || labelled_rows_ >= kLabelledRowsToSettle;
    const HeaderChoice choice = ChooseHeader(candidate, header_, given, amid_samples);
    if (choice == HeaderChoice::kRemark) return false;
    if (choice == HeaderChoice::kAmbiguous) {
      const int64_t other = header_->line;
      table_.reset();
      header_.reset();
      return absl::InvalidArgumentError(
          absl::StrCat("this and line ", other,
                       " could each be the header, with the channels in different places; delete "
                       "the one that is not"));
    }
    const Layout& named = candidate.table.layout();
    if (given && given->width == named.width && given->channels != named.channels) {
      return absl::InvalidArgumentError(
          "the header and --columns put the channels in different orders; leave out --columns, or "
          "if the header is wrong, give pairs such as --columns red=ir,ir=red");
    }
    if (given && given->width == named.width) {
      table_.emplace(given->time ? WithUnitOf(named, *given) : *given, candidate.table.separator());
    } else {
      table_ = candidate.table;
    }
    header_ = std::move(candidate);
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

  Outcome Skip(const std::string& why, int64_t count = 1) {
    if (skipped == 0) first_skip = absl::StrCat("line ", lines, ": ", why);
    skipped += count;
    return Outcome::kSkipped;
  }

  Columns columns_;
  bool live_;
  std::optional<Table> table_;
  std::optional<Header> header_;  // Absent if the table is from --columns alone.
  LabelledValues labelled_;
  int64_t labelled_rows_ = 0;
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

void LineParser::Interrupt() { impl_->Interrupt(); }

const Row& LineParser::row() const { return impl_->row; }
int64_t LineParser::lines() const { return impl_->lines; }
int64_t LineParser::skipped_lines() const { return impl_->skipped; }
absl::Status LineParser::WhyNoRows() const { return impl_->WhyNoRows(); }

const TimeStyle& LineParser::time_style() const { return impl_->builder.time_style(); }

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
