oxiward_library(oxiward_feed
  SOURCES feed.cc outbox.cc subscribe_call.cc
  DEPS oxiward_proto oxiward_runtime oxiward_wire)
oxiward_test(feed_test SOURCES feed_test.cc DEPS oxiward_feed)
