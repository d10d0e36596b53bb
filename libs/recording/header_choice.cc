#include "libs/recording/header_choice.h"

#include <tuple>

namespace oxiward::recording {
namespace {

// The marks of a real header, the most telling first.
std::tuple<bool, bool, bool> Likelihood(const Header& header) {
  const Layout& layout = header.table.layout();
  return {layout.time || layout.counter, header.table.SurelyHeaded() && !header.commented,
          header.table.separator() != ' '};
}

HeaderChoice HeaderIf(bool is_header) {
  return is_header ? HeaderChoice::kHeader : HeaderChoice::kRemark;
}

}  // namespace

HeaderChoice ChooseHeader(const Header& candidate, const std::optional<Header>& current,
                          const std::optional<Layout>& given, bool amid_samples) {
  const Table& table = candidate.table;
  // Some programs write their header as a comment, but then there is no other.
  if (candidate.commented && (given || !table.SurelyHeaded() || (current && !current->commented))) {
    return HeaderChoice::kRemark;
  }
  if (amid_samples) {
    // Files that were joined repeat their header, and not always in one order.
    if (current && table.NamedLike(current->table)) return HeaderChoice::kHeader;
    if (current &&
        (candidate.commented || (table.separator() == ' ' && current->table.separator() != ' '))) {
      return HeaderChoice::kRemark;
    }
    return HeaderIf(table.SurelyHeaded());
  }
  if (table.SurelyHeaded() && !candidate.commented) return HeaderChoice::kHeader;
  if (!current) return HeaderIf(!given || table.layout().width >= given->width);
  if (Likelihood(candidate) != Likelihood(*current)) {
    return HeaderIf(Likelihood(candidate) > Likelihood(*current));
  }
  return table.layout().channels == current->table.layout().channels ? HeaderChoice::kHeader
                                                                     : HeaderChoice::kAmbiguous;
}

}  // namespace oxiward::recording
