#include "gateway/testing/json.h"

#include <google/protobuf/util/json_util.h>

namespace oxiward::test {

Json Json::Parse(const std::string& text) {
  google::protobuf::Value value;
  return google::protobuf::util::JsonStringToMessage(text, &value).ok() ? Json(value) : Json();
}

Json Json::operator[](const std::string& key) const {
  const auto& fields = value_.struct_value().fields();
  return fields.contains(key) ? Json(fields.at(key)) : Json();
}

Json Json::operator[](int index) const {
  const auto& list = value_.list_value();
  return index < list.values_size() ? Json(list.values(index)) : Json();
}

std::vector<Json> Json::items() const {
  std::vector<Json> all;
  for (const auto& item : value_.list_value().values()) all.push_back(Json(item));
  return all;
}

Json Json::Find(const std::string& key, const std::string& text) const {
  for (const Json& item : items()) {
    if (item[key].text() == text) return item;
  }
  return {};
}

}  // namespace oxiward::test
