oxiward_test(processor_end_to_end_test END_TO_END
  SOURCES clock_test.cc database_fault_test.cc discovery_test.cc failover_test.cc live_ward.cc
          neighbours_test.cc replay_test.cc
  DEPS oxiward_client oxiward_grpc oxiward_simulator_record oxiward_test_support oxiward_wire)
add_dependencies(processor_end_to_end_test oxiward oxiward-edge oxiward-processor)
