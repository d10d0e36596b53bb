#include "cli/ward_view.h"

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include "cli/describe.h"
#include "libs/wire/names.h"

namespace oxiward::cli {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

v1::SubscribeResponse Response(const std::string& text) {
  v1::SubscribeResponse response;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &response));
  return response;
}

std::string Raised(const std::string& id) {
  return "alarms { id: '" + id + "' bed: 'icu/1' revision: 1 state: ALARM_STATE_RAISED }";
}

std::vector<std::string> Events(const WardView::News& news) {
  std::vector<std::string> events;
  events.reserve(news.events.size());
  for (const v1::Alarm& event : news.events)
    events.push_back(event.id() + " " + wire::Spell(event.state()));
  return events;
}

class WardViewTest : public testing::Test {
 protected:
  const std::string bed_ = "beds { id: 'icu/1' }";
  WardView view_;
  const WardView::News first_ = view_.ApplySnapshot(
      Response(bed_ + Raised("a") +
               "readings { bed: 'icu/1' reading { status: READING_STATUS_OK spo2: 97 } }"));
};

TEST_F(WardViewTest, AlarmThatWasActiveAtConnectionIsNewsOnlyOnce) {
  EXPECT_THAT(Events(first_), ElementsAre("a raised"));
  view_.LoseLink();
  EXPECT_THAT(Events(view_.ApplySnapshot(Response(bed_ + Raised("a")))), IsEmpty());
}

TEST_F(WardViewTest, AlarmThatEndedWhileAwayIsClearedBeforeItsSuccessor) {
  EXPECT_THAT(Events(view_.ApplySnapshot(Response(bed_ + Raised("b")))),
              ElementsAre("a cleared", "b raised"));
  EXPECT_EQ(view_.alarms().size(), 1);
}

TEST_F(WardViewTest, AlarmRaisedAgainWhileAwayIsNews) {
  v1::SubscribeResponse snapshot = Response(bed_ + Raised("a"));
  snapshot.mutable_alarms(0)->set_revision(3);
  EXPECT_THAT(Events(view_.ApplySnapshot(snapshot)), ElementsAre("a raised"));
}

TEST_F(WardViewTest, AlarmOfABedThatMovedIsNeverCalledCleared) {
  WardView away = view_;
  for (const WardView::News& news :
       {view_.ApplyChange(Response("moved_beds: 'icu/1'")), away.ApplySnapshot({})}) {
    EXPECT_THAT(news.events, IsEmpty());
    EXPECT_EQ(news.out_of_sight.size(), 1);
  }
}

TEST_F(WardViewTest, LostLinkBlanksNumbersAndKeepsAlarms) {
  view_.ApplyChange(Response(bed_));
  EXPECT_EQ(NumbersOf(view_.beds().at("icu/1").reading()).spo2, "97.0");
  view_.LoseLink();
  EXPECT_EQ(NumbersOf(view_.beds().at("icu/1").reading()).spo2, "");
  EXPECT_EQ(view_.alarms().size(), 1);
}

TEST(DescribeTest, StatusFromALaterReleaseShowsNoNumber) {
  v1::Reading reading;
  reading.set_status(static_cast<v1::ReadingStatus>(99));
  reading.set_spo2(97);
  EXPECT_EQ(NumbersOf(reading).spo2, "");
}

}  // namespace
}  // namespace oxiward::cli
