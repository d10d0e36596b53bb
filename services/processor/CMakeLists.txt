pkg_check_modules(pqxx REQUIRED IMPORTED_TARGET libpqxx libpq)

# The program carries its migrations.
file(GLOB migrations CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/migrations/*.sql)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${migrations})
foreach(migration ${migrations})
  file(READ ${migration} sql)
  string(APPEND migration_literals "R\"migration(${sql})migration\",\n")
endforeach()
configure_file(store/built_in_migrations.cc.in built_in_migrations.cc @ONLY)

set(stored ${CMAKE_BINARY_DIR}/generated/services/processor/store/stored.pb)
add_custom_command(OUTPUT ${stored}.cc ${stored}.h DEPENDS store/stored.proto
                   COMMAND protobuf::protoc -I${PROJECT_SOURCE_DIR} -I${PROJECT_SOURCE_DIR}/proto
                           --cpp_out=${CMAKE_BINARY_DIR}/generated
                           ${CMAKE_CURRENT_SOURCE_DIR}/store/stored.proto)
add_custom_target(generate_stored_proto DEPENDS ${stored}.cc ${stored}.h)
add_dependencies(generate_protos generate_stored_proto)

oxiward_library(oxiward_processor
  SOURCES beds/alarm_records.cc beds/audit.cc beds/bed.cc beds/bed_care.cc beds/bed_handover.cc
          beds/catalogue.cc beds/system_faults.cc beds/tenancy.cc beds/ward.cc
          ingest/analyzer.cc ingest/backlog_alarms.cc ingest/batcher.cc ingest/hello.cc
          ingest/ingest_call.cc ingest/ingest_calls.cc ingest/pace.cc ingest/session.cc
          station/commands.cc station/lookups.cc station/station_service.cc station/trends.cc
          store/change_sql.cc store/database.cc store/history.cc store/journal.cc
          store/migrations.cc store/signal_tables.cc store/signal_writer.cc store/syncer.cc
          store/trend_chunk.cc store/waveform_codec.cc
          gauges.cc metrics.cc processor.cc
          ${stored}.cc ${CMAKE_CURRENT_BINARY_DIR}/built_in_migrations.cc
  DEPS oxiward_access oxiward_feed oxiward_grpc oxiward_metrics oxiward_sensor oxiward_sqlite
       oxiward_wire PkgConfig::pqxx)
oxiward_program(oxiward-processor SOURCES main.cc DEPS oxiward_processor)

oxiward_test(processor_test
  SOURCES beds/bed_test.cc ingest/session_test.cc station/trends_test.cc store/codecs_test.cc
          store/database_test.cc
  DEPS oxiward_processor oxiward_simulator_record oxiward_test_support)
