oxiward_library(oxiward_alarms PURE
                SOURCES board.cc dips.cc kinds.cc lifecycle.cc limit.cc monitor.cc patient_rules.cc
                        settings.cc
                DEPS oxiward_oximetry)
