add_subdirectory(support)

oxiward_test(analyze_test END_TO_END SOURCES analyze_test.cc
             DEPS oxiward_sensor oxiward_simulator_record oxiward_test_support)
add_dependencies(analyze_test oxiward)
