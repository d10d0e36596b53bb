find_package(SQLite3 REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_library(OXIWARD_CIVETWEB civetweb REQUIRED)

oxiward_library(oxiward_runtime
  SOURCES address.cc clock.cc config_file.cc event.cc files.cc flag_parser.cc flag_value.cc flags.cc
          logging.cc periodic_task.cc random.cc signals.cc text.cc
  DEPS oxiward_text)
set_source_files_properties(flag_parser.cc PROPERTIES COMPILE_DEFINITIONS
                            OXIWARD_VERSION="${PROJECT_VERSION}")

oxiward_library(oxiward_sqlite SOURCES sqlite.cc DEPS oxiward_runtime SQLite::SQLite3)

oxiward_library(oxiward_metrics SOURCES metrics_server.cc
                DEPS oxiward_runtime prometheus-cpp::core ${OXIWARD_CIVETWEB})

oxiward_test(runtime_test
  SOURCES flags_test.cc process_test.cc storage_test.cc text_test.cc
  DEPS oxiward_metrics oxiward_sqlite oxiward_test_support)
