oxiward_library(oxiward_alarms PURE
                SOURCES board.cc dips.cc kinds.cc lifecycle.cc limit.cc monitor.cc patient_rules.cc
                        settings.cc tuner.cc
                DEPS oxiward_oximetry)

oxiward_test(alarms_test
             SOURCES dips_test.cc kinds_test.cc monitor_test.cc patient_rules_test.cc
                     promises_test.cc settings_test.cc tuner_test.cc
             DEPS oxiward_alarms oxiward_wire)
