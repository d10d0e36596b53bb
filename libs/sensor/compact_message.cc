#include "libs/sensor/compact_message.h"

#include <array>
#include <charconv>
#include <cstdint>
#include <vector>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/wire_format_lite.h>

namespace oxiward::sensor {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::Reflection;
using google::protobuf::internal::WireFormatLite;
using google::protobuf::io::CodedInputStream;
using google::protobuf::io::CodedOutputStream;

constexpr uint32_t kEndOfMessage = 0;

// As the shortest digits and power of ten that give the same double back.
void PutDecimal(double value, CodedOutputStream& out) {
  std::array<char, 32> text;
  const char* const end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
  int64_t digits = 0;
  int exponent = 1;
  const char* c = text.data();
  for (; c != end && *c != 'e'; ++c) {
    if (*c < '0' || *c > '9') continue;
    digits = digits * 10 + (*c - '0');
    --exponent;
  }
  int power = 0;
  if (c != end) std::from_chars(c + (c[1] == '+' ? 2 : 1), end, power);
  out.WriteVarint64(WireFormatLite::ZigZagEncode64(value < 0 ? -digits : digits));
  out.WriteVarint32(WireFormatLite::ZigZagEncode32(exponent + power));
}

bool GetDecimal(CodedInputStream& in, double& value) {
  uint64_t digits = 0;
  uint32_t exponent = 0;
  return in.ReadVarint64(&digits) && in.ReadVarint32(&exponent) &&
         absl::SimpleAtod(absl::StrCat(WireFormatLite::ZigZagDecode64(digits), "e",
                                       WireFormatLite::ZigZagDecode32(exponent)),
                          &value);
}

uint64_t IntegerOf(const Message& message, const FieldDescriptor* field) {
  const Reflection& access = *message.GetReflection();
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_BOOL:
      return access.GetBool(message, field);
    case FieldDescriptor::CPPTYPE_ENUM:
      return access.GetEnumValue(message, field);
    case FieldDescriptor::CPPTYPE_INT32:
      return access.GetInt32(message, field);
    case FieldDescriptor::CPPTYPE_INT64:
      return access.GetInt64(message, field);
    default:
      return access.GetUInt32(message, field);
  }
}

bool SetInteger(uint64_t value, const FieldDescriptor* field, Message& message) {
  const Reflection& access = *message.GetReflection();
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_BOOL:
      access.SetBool(&message, field, value != 0);
      break;
    case FieldDescriptor::CPPTYPE_ENUM:
      access.SetEnumValue(&message, field, static_cast<int>(value));
      break;
    case FieldDescriptor::CPPTYPE_INT32:
      access.SetInt32(&message, field, static_cast<int32_t>(value));
      break;
    case FieldDescriptor::CPPTYPE_INT64:
      access.SetInt64(&message, field, static_cast<int64_t>(value));
      return true;
    default:
      access.SetUInt32(&message, field, static_cast<uint32_t>(value));
  }
  return value <= INT32_MAX;
}

void PutMessage(const Message& message, CodedOutputStream& out) {
  const Reflection& access = *message.GetReflection();
  std::vector<const FieldDescriptor*> fields;
  access.ListFields(message, &fields);
  for (const FieldDescriptor* field : fields) {
    const bool many = field->is_repeated();
    for (int i = 0; i < (many ? access.FieldSize(message, field) : 1); ++i) {
      out.WriteVarint32(field->number());
      if (field->cpp_type() == FieldDescriptor::CPPTYPE_MESSAGE) {
        PutMessage(
            many ? access.GetRepeatedMessage(message, field, i) : access.GetMessage(message, field),
            out);
      } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_DOUBLE) {
        PutDecimal(
            many ? access.GetRepeatedDouble(message, field, i) : access.GetDouble(message, field),
            out);
      } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_STRING) {
        const std::string value = access.GetString(message, field);
        out.WriteVarint64(value.size());
        out.WriteString(value);
      } else {
        out.WriteVarint64(IntegerOf(message, field));
      }
    }
  }
  out.WriteVarint32(kEndOfMessage);
}

bool GetScalar(CodedInputStream& in, const FieldDescriptor* field, Message& message) {
  const Reflection& access = *message.GetReflection();
  if (field->cpp_type() == FieldDescriptor::CPPTYPE_DOUBLE) {
    double value = 0;
    if (!GetDecimal(in, value)) return false;
    field->is_repeated() ? access.AddDouble(&message, field, value)
                         : access.SetDouble(&message, field, value);
    return true;
  }
  uint64_t number = 0;
  if (!in.ReadVarint64(&number)) return false;
  if (field->cpp_type() != FieldDescriptor::CPPTYPE_STRING)
    return SetInteger(number, field, message);
  std::string value;
  if (number > UINT16_MAX || !in.ReadString(&value, static_cast<int>(number))) return false;
  access.SetString(&message, field, value);
  return true;
}

// No message of sensor.proto holds itself, so the depth is bounded.
bool GetMessage(CodedInputStream& in, Message& message) {
  const Reflection& access = *message.GetReflection();
  for (uint32_t number = 0; in.ReadVarint32(&number);) {
    if (number == kEndOfMessage) return true;
    const FieldDescriptor* field =
        message.GetDescriptor()->FindFieldByNumber(static_cast<int>(number));
    if (field == nullptr) return false;
    if (field->cpp_type() != FieldDescriptor::CPPTYPE_MESSAGE) {
      if (!GetScalar(in, field, message)) return false;
    } else if (!GetMessage(in, field->is_repeated() ? *access.AddMessage(&message, field)
                                                    : *access.MutableMessage(&message, field))) {
      return false;
    }
  }
  return false;
}

}  // namespace

std::string EncodeCompact(const Message& message) {
  std::string bytes;
  {
    google::protobuf::io::StringOutputStream stream(&bytes);
    CodedOutputStream out(&stream);
    PutMessage(message, out);
  }
  return bytes;
}

bool DecodeCompact(std::string_view bytes, Message& message) {
  const int size = static_cast<int>(bytes.size());
  CodedInputStream in(reinterpret_cast<const uint8_t*>(bytes.data()), size);
  return GetMessage(in, message) && in.CurrentPosition() == size;
}

}  // namespace oxiward::sensor
