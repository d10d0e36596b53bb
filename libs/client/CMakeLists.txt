oxiward_library(oxiward_client SOURCES follower.cc station.cc DEPS oxiward_access oxiward_grpc)
