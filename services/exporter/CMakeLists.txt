find_package(OpenSSL 3 REQUIRED)
find_package(prometheus-cpp REQUIRED)

oxiward_library(oxiward_export
  SOURCES beds.cc collector.cc hl7.cc intake.cc log_reader.cc metrics.cc mllp.cc options.cc
          outbox.cc pcd.cc sender.cc trouble.cc
  DEPS oxiward_client oxiward_metrics oxiward_sqlite oxiward_wire OpenSSL::SSL)

oxiward_program(oxiward-exporter SOURCES main.cc DEPS oxiward_export)

oxiward_test(export_test SOURCES hl7_test.cc intake_test.cc
             DEPS oxiward_export oxiward_test_support)
