# oxiward_proto has the messages. oxiward_grpc adds the service stubs, which are slow to compile:
# keep them out of headers.

set(generated ${CMAKE_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
file(GLOB protos CONFIGURE_DEPENDS oxiward/v1/*.proto)

foreach(proto ${protos})
  get_filename_component(name ${proto} NAME_WE)
  set(stem ${generated}/oxiward/v1/${name})
  set(outputs ${stem}.pb.cc ${stem}.pb.h)
  set(stub_flags)
  list(APPEND message_sources ${stem}.pb.cc)
  if(name MATCHES "^(ingest|station)$")
    list(APPEND outputs ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
    list(APPEND stub_sources ${stem}.grpc.pb.cc)
    set(stub_flags --grpc_out=${generated}
                   --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>)
  endif()
  add_custom_command(OUTPUT ${outputs} DEPENDS ${protos}
                     COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${generated}
                             ${stub_flags} ${proto})
  list(APPEND all_outputs ${outputs})
endforeach()
add_custom_target(generate_protos DEPENDS ${all_outputs})

add_library(oxiward_proto STATIC ${message_sources})
add_dependencies(oxiward_proto generate_protos)
target_include_directories(oxiward_proto SYSTEM PUBLIC ${generated})
target_link_libraries(oxiward_proto PUBLIC oxiward_rpc_base)
target_precompile_headers(oxiward_proto REUSE_FROM oxiward_headers)

add_library(oxiward_grpc STATIC ${stub_sources} ${CMAKE_BINARY_DIR}/empty.cc)
target_link_libraries(oxiward_grpc PUBLIC oxiward_proto)
target_precompile_headers(oxiward_grpc REUSE_FROM oxiward_headers)
