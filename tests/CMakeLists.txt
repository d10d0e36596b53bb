add_subdirectory(support)
add_subdirectory(ops)

oxiward_test(analyze_test END_TO_END SOURCES analyze_test.cc
             DEPS oxiward_sensor oxiward_simulator_record oxiward_test_support)
add_dependencies(analyze_test oxiward)
oxiward_test(edge_end_to_end_test END_TO_END
  SOURCES edge_clock_test.cc edge_link_test.cc edge_source_test.cc edge_spool_test.cc
  DEPS oxiward_edge oxiward_test_support)
add_dependencies(edge_end_to_end_test oxiward oxiward-edge oxiward-processor)
oxiward_test(exporter_test END_TO_END SOURCES exporter_test.cc
             DEPS oxiward_client oxiward_test_support)
add_dependencies(exporter_test oxiward oxiward-edge oxiward-exporter oxiward-processor)

oxiward_test(tune_test END_TO_END SOURCES tune_test.cc DEPS oxiward_test_support)
add_dependencies(tune_test oxiward oxiward-edge oxiward-processor)
oxiward_test(station_commands_test END_TO_END SOURCES station_commands_test.cc python_example_test.cc
             DEPS oxiward_test_site)
oxiward_test(secure_ward_test END_TO_END
             SOURCES access/certificates_test.cc access/roles_test.cc access/secure_ward.cc
             DEPS oxiward_client oxiward_test_site)
foreach(test station_commands_test secure_ward_test)
  add_dependencies(${test} oxiward oxiward-edge oxiward-processor)
endforeach()
add_subdirectory(gateway)
add_subdirectory(processor)
