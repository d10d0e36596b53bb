#ifndef OXIWARD_EDGE_AGENT_SPOOL_SPOOL_FILE_H_
#define OXIWARD_EDGE_AGENT_SPOOL_SPOOL_FILE_H_

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <absl/status/statusor.h>

#include "edge-agent/spool/stream.h"
#include "libs/runtime/sqlite.h"

namespace oxiward::edge {

// The spool as it is stored. Errors are those of runtime::Sqlite. Not thread-safe.
class SpoolFile {
 public:
  struct Changes {
    // New or changed. Their blocks that are no longer held are deleted.
    std::vector<Stream> streams;
    std::vector<int64_t> finished_streams;
    int64_t stream_of_entries = 0;
    std::vector<EntryPtr> entries;
  };

  static absl::StatusOr<std::unique_ptr<SpoolFile>> Open(const std::filesystem::path& path);

  // Oldest first.
  absl::StatusOr<std::vector<Stream>> LoadStreams();
  // All or nothing, and on the disk when it returns.
  absl::Status Write(const Changes& changes);
  // In order. A block that is absent, or whose bytes or record's bytes have changed, is left out.
  absl::StatusOr<std::vector<EntryPtr>> Read(int64_t stream, Range range);

  // Copies all that can still be read from a damaged spool. `known` are streams to look for even if
  // their own rows are gone. Returns false if its list of streams could not be read to the end.
  absl::StatusOr<bool> Salvage(const std::filesystem::path& damaged, std::span<const Stream> known);

 private:
  explicit SpoolFile(std::unique_ptr<runtime::Sqlite> database) : database_(std::move(database)) {}

  absl::Status WriteStream(const Stream& stream);
  absl::Status WriteEntries(int64_t stream, std::span<const EntryPtr> entries);

  const std::unique_ptr<runtime::Sqlite> database_;
};

// From a row of `SELECT * FROM streams`, unless its bytes have changed.
std::optional<Stream> ParseStreamRow(const runtime::SqlRow& row);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SPOOL_SPOOL_FILE_H_
