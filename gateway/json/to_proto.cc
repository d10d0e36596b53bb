#include "gateway/json/to_proto.h"

#include <cmath>
#include <limits>

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <google/protobuf/util/json_util.h>

#include "gateway/json/from_proto.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/ids.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::gateway {
namespace {

namespace pb = google::protobuf;

absl::Status MustBe(const pb::FieldDescriptor& field, const std::string& what) {
  return absl::InvalidArgumentError(absl::StrCat(JsonKey(field), " must be ", what));
}

bool IsTooDeep(std::string_view text) {
  int depth = 0;
  char quote = 0;  // Protobuf's parser also takes strings in single quotes.
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (quote != 0) {
      if (c == '\\') ++i;
      if (c == quote) quote = 0;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '{' || c == '[') {
      if (++depth > kMaxJsonDepth) return true;
    } else if (c == '}' || c == ']') {
      --depth;
    }
  }
  return false;
}

absl::StatusOr<const pb::FieldDescriptor*> FindField(const pb::Message& message,
                                                     std::string_view key) {
  const pb::Descriptor& type = *message.GetDescriptor();
  for (int i = 0; i < type.field_count(); ++i) {
    const pb::FieldDescriptor* field = type.field(i);
    // A catalogue file may have Protobuf's own camelCase names.
    const bool camel_case = field->json_name() != field->name() && field->json_name() == key;
    if (camel_case || JsonKey(*field) == key) return field;
  }
  return absl::InvalidArgumentError(
      absl::StrCat(wire::Quote(key), " is not known here; /api/v1/openapi.yaml lists what is"));
}

absl::StatusOr<double> ReadNumber(const pb::Value& value, const pb::FieldDescriptor& field) {
  const double limit = std::numeric_limits<float>::max();
  if (value.has_number_value() && std::abs(value.number_value()) <= limit) {
    return value.number_value();
  }
  return MustBe(field, "a number");
}

absl::StatusOr<uint32_t> ReadCount(const pb::Value& value, const pb::FieldDescriptor& field) {
  const double number = value.number_value();
  if (value.has_number_value() && number >= 0 && number == std::floor(number) &&
      number <= std::numeric_limits<uint32_t>::max()) {
    return static_cast<uint32_t>(number);
  }
  return MustBe(field, "a whole number, 0 or more");
}

absl::StatusOr<int> ReadEnum(const pb::Value& value, const pb::FieldDescriptor& field) {
  const pb::EnumDescriptor& type = *field.enum_type();
  std::string choices;
  for (int i = 0; i < type.value_count(); ++i) {
    const std::string name = wire::SpellEnum(type, type.value(i)->number());
    if (value.has_string_value() && absl::EqualsIgnoreCase(value.string_value(), name)) {
      return type.value(i)->number();
    }
    absl::StrAppend(&choices, choices.empty() ? "" : ", ", name);
  }
  return MustBe(field, "one of " + choices);
}

absl::Status ReadObject(const pb::Struct& object, pb::Message& message);

absl::Status ReadMessage(const pb::Value& value, const pb::FieldDescriptor& field,
                         pb::Message& message) {
  if (field.message_type() == pb::Timestamp::descriptor()) {
    absl::Time time;
    if (!absl::ParseTime(absl::RFC3339_full, value.string_value(), &time, nullptr)) {
      return MustBe(field, "a time such as 2030-01-31T23:59:00Z (in a URL, write + as %2B)");
    }
    message.CopyFrom(wire::ToProto(time));
    return absl::OkStatus();
  }
  if (field.message_type() == pb::Duration::descriptor()) {
    ASSIGN_OR_RETURN(const double seconds, ReadNumber(value, field));
    message.CopyFrom(wire::ToProto(absl::Seconds(seconds)));
    return absl::OkStatus();
  }
  if (!value.has_struct_value()) return MustBe(field, "an object");
  return ReadObject(value.struct_value(), message);
}

// Sets the field or, if it is repeated, adds to it.
absl::Status ReadValue(const pb::Value& value, const pb::FieldDescriptor& field,
                       pb::Message& message) {
  const pb::Reflection& access = *message.GetReflection();
#define OXIWARD_PUT(Type, item)                                   \
  (field.is_repeated() ? access.Add##Type(&message, &field, item) \
                       : access.Set##Type(&message, &field, item))
  switch (field.cpp_type()) {
    case pb::FieldDescriptor::CPPTYPE_UINT32: {
      ASSIGN_OR_RETURN(const uint32_t count, ReadCount(value, field));
      OXIWARD_PUT(UInt32, count);
      break;
    }
    case pb::FieldDescriptor::CPPTYPE_FLOAT: {
      ASSIGN_OR_RETURN(const double number, ReadNumber(value, field));
      OXIWARD_PUT(Float, static_cast<float>(number));
      break;
    }
    case pb::FieldDescriptor::CPPTYPE_DOUBLE: {
      ASSIGN_OR_RETURN(const double number, ReadNumber(value, field));
      OXIWARD_PUT(Double, number);
      break;
    }
    case pb::FieldDescriptor::CPPTYPE_ENUM: {
      ASSIGN_OR_RETURN(const int number, ReadEnum(value, field));
      OXIWARD_PUT(EnumValue, number);
      break;
    }
    case pb::FieldDescriptor::CPPTYPE_BOOL:
      if (!value.has_bool_value()) return MustBe(field, "true or false");
      OXIWARD_PUT(Bool, value.bool_value());
      break;
    case pb::FieldDescriptor::CPPTYPE_STRING:
      if (!value.has_string_value()) return MustBe(field, "text");
      OXIWARD_PUT(String, value.string_value());
      break;
    case pb::FieldDescriptor::CPPTYPE_MESSAGE:
      return ReadMessage(value, field,
                         field.is_repeated() ? *access.AddMessage(&message, &field)
                                             : *access.MutableMessage(&message, &field));
    default:
      return MustBe(field, "left out of a request");
  }
#undef OXIWARD_PUT
  return absl::OkStatus();
}

absl::Status ReadObject(const pb::Struct& object, pb::Message& message) {
  for (const auto& [key, value] : object.fields()) {
    ASSIGN_OR_RETURN(const pb::FieldDescriptor* field, FindField(message, key));
    if (value.has_null_value()) continue;
    const pb::OneofDescriptor* choice = field->real_containing_oneof();
    if (choice != nullptr && message.GetReflection()->HasOneof(message, choice)) {
      return MustBe(*field, "the only " + choice->name() + " that is given");
    }
    if (!field->is_repeated()) {
      RETURN_IF_ERROR(ReadValue(value, *field, message));
      continue;
    }
    if (!value.has_list_value()) return MustBe(*field, "a list");
    for (const pb::Value& item : value.list_value().values()) {
      RETURN_IF_ERROR(ReadValue(item, *field, message));
    }
  }
  return absl::OkStatus();
}

// The JSON value that a URL's text stands for in this field.
pb::Value ValueOfText(const std::string& text, const pb::FieldDescriptor& field) {
  pb::Value value;
  double number = 0;
  if (field.cpp_type() == pb::FieldDescriptor::CPPTYPE_BOOL &&
      (text == "true" || text == "false")) {
    value.set_bool_value(text == "true");
  } else if (field.cpp_type() != pb::FieldDescriptor::CPPTYPE_STRING &&
             absl::SimpleAtod(text, &number)) {
    value.set_number_value(number);
  } else {
    value.set_string_value(text);
  }
  return value;
}

}  // namespace

absl::StatusOr<pb::Struct> ParseJsonObject(std::string_view text) {
  // A file saved on Windows may start with one.
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  if (IsTooDeep(text)) {
    return absl::InvalidArgumentError(
        absl::StrCat("the body is nested more than ", kMaxJsonDepth, " deep"));
  }
  pb::Struct object;
  if (!pb::util::JsonStringToMessage(std::string(text), &object).ok()) {
    return absl::InvalidArgumentError("the body must be a JSON object in UTF-8");
  }
  return object;
}

absl::Status FromJson(std::string_view text, pb::Message& message) {
  ASSIGN_OR_RETURN(const pb::Struct object, ParseJsonObject(text));
  return ReadObject(object, message);
}

absl::Status SetFromText(std::string_view key, std::string_view text, pb::Message& message) {
  ASSIGN_OR_RETURN(const pb::FieldDescriptor* field, FindField(message, key));
  if (runtime::Printable(text) != text) return MustBe(*field, "printable UTF-8");
  std::vector<std::string> items = {std::string(text)};
  if (field->is_repeated()) items = absl::StrSplit(std::string(text), ',', absl::SkipEmpty());
  for (const std::string& item : items) {
    RETURN_IF_ERROR(ReadValue(ValueOfText(item, *field), *field, message));
  }
  return absl::OkStatus();
}

}  // namespace oxiward::gateway
