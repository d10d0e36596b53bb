#include "libs/sensor/eeprom.h"

#include <cstdint>

#include <absl/strings/str_cat.h>
#include <boost/crc.hpp>

#include "libs/runtime/status.h"
#include "libs/sensor/calibration.h"
#include "libs/sensor/compact_message.h"
#include "libs/sensor/record.h"

namespace oxiward::sensor {
namespace {

constexpr std::string_view kMagic = "OX";
constexpr uint32_t kEepromVersion = 1;
constexpr size_t kLengthBytes = 2;
constexpr size_t kHeaderBytes = kMagic.size() + 1 + kLengthBytes;
constexpr size_t kCrcBytes = 4;

void AppendLittleEndian(uint32_t value, size_t count, std::string& bytes) {
  for (size_t i = 0; i < count; ++i) bytes += static_cast<char>(value >> (8 * i));
}

uint32_t LittleEndian(std::string_view bytes) {
  uint32_t value = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    value |= uint32_t{static_cast<uint8_t>(bytes[i])} << (8 * i);
  }
  return value;
}

uint32_t Crc32(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

bool IsBlank(std::string_view bytes) {
  return !bytes.empty() && (bytes.find_first_not_of('\xFF') == std::string_view::npos ||
                            bytes.find_first_not_of('\0') == std::string_view::npos);
}

absl::Status BadImage(const std::string& problem) {
  return absl::InvalidArgumentError("the EEPROM image " + problem);
}

}  // namespace

absl::StatusOr<std::string> PackEeprom(const v1::SensorRecord& record) {
  v1::SensorRecord rounded = record;
  if (rounded.has_calibration()) RoundNumbers(kEepromCurveDigits, *rounded.mutable_calibration());
  RETURN_IF_ERROR(CheckPartial(rounded));
  const std::string body = EncodeCompact(rounded);
  if (body.size() > UINT16_MAX) return BadImage("would be over 64 KiB; use fewer knots");
  std::string image(kMagic);
  AppendLittleEndian(kEepromVersion, 1, image);
  AppendLittleEndian(body.size(), kLengthBytes, image);
  image += body;
  AppendLittleEndian(Crc32(image), kCrcBytes, image);
  return image;
}

absl::StatusOr<v1::SensorRecord> UnpackEeprom(std::string_view image) {
  if (IsBlank(image)) return BadImage("is blank; write one with `oxiward sensor pack`");
  if (!image.starts_with(kMagic)) return BadImage("does not start with \"OX\", so it is not one");
  if (image.size() < kHeaderBytes) return BadImage("is cut short; read the memory again");
  const size_t body_bytes = LittleEndian(image.substr(kHeaderBytes - kLengthBytes, kLengthBytes));
  const size_t checked_bytes = kHeaderBytes + body_bytes;
  if (image.size() < checked_bytes + kCrcBytes) {
    return BadImage(absl::StrCat("is cut short, at ", image.size(), " of ",
                                 checked_bytes + kCrcBytes, " bytes; read the memory again"));
  }
  if (LittleEndian(image.substr(checked_bytes, kCrcBytes)) !=
      Crc32(image.substr(0, checked_bytes))) {
    return BadImage("fails its CRC; read the memory again, or replace the sensor");
  }
  if (const uint32_t version = LittleEndian(image.substr(kMagic.size(), 1));
      version != kEepromVersion) {
    return BadImage(absl::StrCat("has version ", version, "; it needs a newer Oxiward"));
  }
  v1::SensorRecord record;
  if (!DecodeCompact(image.substr(kHeaderBytes, body_bytes), record)) {
    return BadImage("holds fields that this release does not know; it needs a newer Oxiward");
  }
  RETURN_IF_ERROR(CheckPartial(record));
  return record;
}

bool LooksLikeEeprom(std::string_view bytes) { return bytes.starts_with(kMagic) || IsBlank(bytes); }

}  // namespace oxiward::sensor
