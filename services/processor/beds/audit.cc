#include "services/processor/beds/audit.h"

#include <google/protobuf/text_format.h>

#include "libs/runtime/random.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::processor {
namespace {

std::string SettingText(const v1::Settings& settings,
                        const google::protobuf::FieldDescriptor& field) {
  if (field.enum_type() != nullptr) {
    return wire::SpellEnum(*field.enum_type(),
                           v1::Settings::GetReflection()->GetEnumValue(settings, &field));
  }
  std::string text;
  google::protobuf::TextFormat::PrintFieldValueToString(settings, &field, -1, &text);
  return text;
}

}  // namespace

stored::Change AuditChange(const Deed& deed, const std::string& actor, const std::string& bed,
                           absl::Time time) {
  stored::Change change;
  change.mutable_audit()->set_id(runtime::NewUuid());
  v1::AuditEntry& entry = *change.mutable_audit()->mutable_entry();
  *entry.mutable_time() = wire::ToProto(time);
  entry.set_actor(actor);
  entry.set_bed(bed);
  entry.set_action(deed.action);
  entry.set_subject(deed.subject);
  entry.set_old_value(deed.old_value);
  entry.set_new_value(deed.new_value);
  return change;
}

std::vector<Deed> SettingsDeeds(const v1::Settings& before, const v1::Settings& after) {
  std::vector<Deed> deeds;
  const google::protobuf::Descriptor& type = *v1::Settings::descriptor();
  for (int i = 0; i < type.field_count(); ++i) {
    const google::protobuf::FieldDescriptor& field = *type.field(i);
    Deed deed{"settings", field.name(), SettingText(before, field), SettingText(after, field)};
    if (deed.old_value != deed.new_value) deeds.push_back(std::move(deed));
  }
  return deeds;
}

}  // namespace oxiward::processor
