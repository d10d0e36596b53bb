add_subdirectory(drivers)

find_package(ZLIB REQUIRED)

oxiward_library(oxiward_edge
  SOURCES local/annunciator.cc local/local_alarms.cc local/local_readings.cc local/orders_store.cc
          sources/block_cutter.cc sources/device_source.cc sources/line_device.cc
          sources/open_source.cc sources/paced_source.cc sources/record_watcher.cc
          sources/stream_clock.cc
          spool/ledger.cc spool/range_set.cc spool/salvage.cc spool/spool.cc spool/spool_file.cc
          uplink/backlog_call.cc uplink/backlog_sender.cc uplink/hello.cc uplink/live_sender.cc
          uplink/recent_blocks.cc
  DEPS oxiward_edge_drivers oxiward_recording oxiward_sensor oxiward_simulator_record
       oxiward_sqlite oxiward_wire ZLIB::ZLIB)

oxiward_program(oxiward-edge
  SOURCES agent.cc identity.cc main.cc metrics.cc sampler.cc uplink/grpc_call.cc
  DEPS oxiward_access oxiward_edge oxiward_grpc oxiward_metrics)

oxiward_test(edge_test
  SOURCES local/local_alarms_test.cc sources/sources_test.cc spool/ledger_test.cc
          spool/spool_test.cc uplink/hello_test.cc uplink/senders_test.cc
  DEPS oxiward_edge oxiward_test_support)
