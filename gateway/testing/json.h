#ifndef OXIWARD_GATEWAY_TESTING_JSON_H_
#define OXIWARD_GATEWAY_TESTING_JSON_H_

#include <string>
#include <vector>

#include <google/protobuf/struct.pb.h>

namespace oxiward::test {

// A JSON value to look into. What is not there reads as absent, empty or 0.
class Json {
 public:
  Json() = default;
  // Absent if the text is not JSON.
  static Json Parse(const std::string& text);

  Json operator[](const std::string& key) const;
  Json operator[](int index) const;
  std::vector<Json> items() const;
  // The first of its items whose member `key` is this text.
  Json Find(const std::string& key, const std::string& text) const;

  bool present() const { return value_.kind_case() != google::protobuf::Value::KIND_NOT_SET; }
  std::string text() const { return value_.string_value(); }
  double number() const { return value_.number_value(); }
  bool is_true() const { return value_.bool_value(); }

 private:
  explicit Json(google::protobuf::Value value) : value_(std::move(value)) {}

  google::protobuf::Value value_;
};

}  // namespace oxiward::test

#endif  // OXIWARD_GATEWAY_TESTING_JSON_H_
