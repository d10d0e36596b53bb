oxiward_library(oxiward_wire
  SOURCES alarm.cc block.cc ids.cc names.cc reading.cc settings.cc time.cc
  DEPS oxiward_alarms oxiward_oximetry oxiward_proto)
oxiward_test(wire_test SOURCES wire_test.cc DEPS oxiward_wire)
