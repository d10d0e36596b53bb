oxiward_library(oxiward_client SOURCES follower.cc station.cc
                DEPS oxiward_access oxiward_grpc oxiward_wire)
oxiward_test(client_test SOURCES follower_test.cc DEPS oxiward_client oxiward_test_support)
