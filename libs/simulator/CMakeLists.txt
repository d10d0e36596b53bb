oxiward_library(oxiward_simulator PURE
                SOURCES optics.cc scenarios.cc simulator.cc timeline.cc waves.cc
                DEPS oxiward_oximetry)
# It feeds whole wards, even in a debug build.
target_compile_options(oxiward_simulator PRIVATE -O2)

oxiward_library(oxiward_simulator_record SOURCES record.cc DEPS oxiward_simulator oxiward_proto)

oxiward_test(simulator_test SOURCES scenarios_test.cc simulator_test.cc
             DEPS oxiward_alarms oxiward_sensor oxiward_simulator_record)
