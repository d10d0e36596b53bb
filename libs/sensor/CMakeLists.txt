oxiward_library(oxiward_sensor
  SOURCES calibration.cc catalogue.cc compact_message.cc eeprom.cc files.cc probe_spaces.cc
          record.cc
  DEPS oxiward_oximetry oxiward_proto oxiward_text)

oxiward_test(sensor_test SOURCES calibration_test.cc files_test.cc record_test.cc DEPS oxiward_sensor)
if(OXIWARD_TESTS)
  set_source_files_properties(record_test.cc PROPERTIES COMPILE_DEFINITIONS
                              OXIWARD_SENSORS_DIR="${PROJECT_SOURCE_DIR}/sensors")
endif()
