#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_CHANGE_SQL_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_CHANGE_SQL_H_

#include "oxiward/v1/alarm.pb.h"
#include "services/processor/store/database.h"
#include "services/processor/store/stored.pb.h"

namespace oxiward::processor {

// Each of these is harmless to repeat. REQUIRES: the transaction has taken Turn::kAppend.

void StoreChange(const stored::Change& change, Transaction& transaction);

// Gives the event its stay. An alarm that was also raised live is left out, so the history has it
// once.
void StoreBacklogAlarm(v1::Alarm event, Transaction& transaction);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_CHANGE_SQL_H_
