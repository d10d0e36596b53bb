oxiward_library(oxiward_sensor
  SOURCES calibration.cc catalogue.cc compact_message.cc eeprom.cc files.cc probe_spaces.cc
          record.cc
  DEPS oxiward_oximetry oxiward_proto oxiward_text)
set_target_properties(oxiward_sensor PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
