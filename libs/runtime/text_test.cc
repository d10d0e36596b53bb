#include "libs/runtime/text.h"

#include <random>

#include <google/protobuf/struct.pb.h>
#include <google/protobuf/util/json_util.h>
#include <gtest/gtest.h>

namespace oxiward::runtime {
namespace {

TEST(PrintableTest, KeepsNamesAndDisarmsEscapes) {
  EXPECT_EQ(Printable("Zoë 李 🫁"), "Zoë 李 🫁");
  EXPECT_EQ(Printable("a\x1b[2J\n\u009b\xe2\x80\xae\xe2\x80\xac"),
            "a\uFFFD[2J\uFFFD\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(Printable("\xc0\x9b|\xe2\x82"), "\uFFFD\uFFFD|\uFFFD\uFFFD");
}

TEST(CsvCellTest, FormulasStayText) {
  EXPECT_EQ(CsvCell("=1+1"), "'=1+1");
  EXPECT_EQ(CsvCell("  @SUM(A1)"), "'  @SUM(A1)");
  EXPECT_EQ(CsvCell("a;=1+1"), "\"a;=1+1\"");
  EXPECT_EQ(CsvCell("-\"x\",y"), "\"'-\"\"x\"\",y\"");
  EXPECT_EQ(CsvCell("Anne-Marie"), "Anne-Marie");
  EXPECT_EQ(CsvCell(""), "");
}

TEST(JsonStringTest, AnyBytesMakeValidJsonOfTheSameText) {
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    std::string bytes(random() % 12, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random());
    google::protobuf::ListValue parsed;
    ASSERT_TRUE(
        google::protobuf::util::JsonStringToMessage("[" + JsonString(bytes) + "]", &parsed).ok());
    EXPECT_EQ(Printable(parsed.values(0).string_value()), Printable(bytes));
  }
}

}  // namespace
}  // namespace oxiward::runtime
