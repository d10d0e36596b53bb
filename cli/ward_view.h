#ifndef OXIWARD_CLI_WARD_VIEW_H_
#define OXIWARD_CLI_WARD_VIEW_H_

#include <map>
#include <string>
#include <vector>

#include "oxiward/v1/station.pb.h"

namespace oxiward::cli {

// What a subscriber knows of a ward, over any number of connections. Not thread-safe.
class WardView {
 public:
  struct News {
    // Each alarm event once, in order. An alarm that ended while the link was down is CLEARED.
    std::vector<v1::Alarm> events;
    // Alarms whose bed this server no longer has. They may well go on elsewhere.
    std::vector<v1::Alarm> out_of_sight;
  };

  News ApplySnapshot(const v1::SubscribeResponse& snapshot);
  News ApplyChange(const v1::SubscribeResponse& change);
  // Blanks every reading. Alarms stay, since nothing says that they have ended.
  void LoseLink();

  // By id. Their `alarms` are empty.
  const std::map<std::string, v1::Bed>& beds() const { return beds_; }
  // Those that are not cleared, most urgent first.
  std::vector<v1::Alarm> alarms() const;

 private:
  std::map<std::string, v1::Bed> beds_;
  std::map<std::string, v1::Alarm> alarms_;
};

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_WARD_VIEW_H_
