#include "gateway/json/from_proto.h"

#include "libs/oximetry/reading.h"
#include "libs/wire/names.h"
#include "libs/wire/reading.h"
#include "libs/wire/time.h"
#include "oxiward/v1/bed.pb.h"

namespace oxiward::gateway {
namespace {

using google::protobuf::DynamicCastToGenerated;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// `index` is ignored unless the field is repeated.
void WriteValue(const Message& message, const FieldDescriptor* field, int index, JsonWriter& out) {
  const auto& access = *message.GetReflection();
#define OXIWARD_GET(Type)                                                 \
  (field->is_repeated() ? access.GetRepeated##Type(message, field, index) \
                        : access.Get##Type(message, field))
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_INT32:
      out.Integer(OXIWARD_GET(Int32));
      break;
    case FieldDescriptor::CPPTYPE_UINT32:
      out.Integer(OXIWARD_GET(UInt32));
      break;
    // JavaScript's numbers hold only 53 bits.
    case FieldDescriptor::CPPTYPE_INT64:
      out.String(std::to_string(OXIWARD_GET(Int64)));
      break;
    case FieldDescriptor::CPPTYPE_UINT64:
      out.String(std::to_string(OXIWARD_GET(UInt64)));
      break;
    case FieldDescriptor::CPPTYPE_FLOAT:
      out.Number(OXIWARD_GET(Float));
      break;
    case FieldDescriptor::CPPTYPE_DOUBLE:
      out.Number(OXIWARD_GET(Double));
      break;
    case FieldDescriptor::CPPTYPE_BOOL:
      out.Bool(OXIWARD_GET(Bool));
      break;
    case FieldDescriptor::CPPTYPE_ENUM:
      out.String(wire::SpellEnum(*field->enum_type(), OXIWARD_GET(EnumValue)));
      break;
    case FieldDescriptor::CPPTYPE_STRING:
      out.String(OXIWARD_GET(String));
      break;
    case FieldDescriptor::CPPTYPE_MESSAGE:
      WriteJson(OXIWARD_GET(Message), out);
      break;
  }
#undef OXIWARD_GET
}

void WriteField(const Message& message, const FieldDescriptor* field, JsonWriter& out) {
  const auto& access = *message.GetReflection();
  if (field->has_presence() && !access.HasField(message, field)) return;
  out.Key(JsonKey(*field));
  if (!field->is_repeated()) return WriteValue(message, field, 0, out);
  out.Array();
  const int size = access.FieldSize(message, field);
  for (int i = 0; i < size; ++i) WriteValue(message, field, i, out);
  out.EndArray();
}

void WriteDerivedFields(const Message& message, JsonWriter& out) {
  if (const auto* reading = DynamicCastToGenerated<v1::Reading>(&message)) {
    const std::string_view advice = oximetry::Advice(wire::FromProto(reading->reason()));
    if (!advice.empty()) out.Member("advice", advice);
  } else if (const auto* bed = DynamicCastToGenerated<v1::Bed>(&message)) {
    const v1::Reading& latest = bed->reading();
    if (latest.has_spo2()) out.Key("spo2").Number(latest.spo2());
    if (latest.has_pulse_rate()) out.Key("pulse_rate").Number(latest.pulse_rate());
    if (bed->has_reading()) out.Member("status", wire::Spell(latest.status()));
  }
}

}  // namespace

void WriteJson(const Message& message, JsonWriter& out) {
  if (const auto* time = DynamicCastToGenerated<google::protobuf::Timestamp>(&message)) {
    out.Time(wire::FromProto(*time));
  } else if (const auto* span = DynamicCastToGenerated<google::protobuf::Duration>(&message)) {
    out.Number(absl::ToDoubleSeconds(wire::FromProto(*span)));
  } else {
    const auto& type = *message.GetDescriptor();
    out.Object();
    for (int i = 0; i < type.field_count(); ++i) WriteField(message, type.field(i), out);
    WriteDerivedFields(message, out);
    out.EndObject();
  }
}

std::string ToJson(const Message& message) {
  JsonWriter out;
  WriteJson(message, out);
  return out.Take();
}

std::string JsonKey(const FieldDescriptor& field) {
  const bool is_duration = field.message_type() == google::protobuf::Duration::descriptor();
  return is_duration ? field.name() + "_s" : field.name();
}

}  // namespace oxiward::gateway
