pkg_check_modules(libpq REQUIRED IMPORTED_TARGET libpq)

oxiward_test_library(oxiward_test_support
  SOURCES bent_clock.cc network.cc postgres.cc process.cc proxy.cc temp_dir.cc wait.cc ward.cc
  DEPS oxiward_runtime PkgConfig::libpq)
set_source_files_properties(process.cc PROPERTIES COMPILE_DEFINITIONS
                            OXIWARD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

oxiward_test_library(oxiward_test_site SOURCES site.cc DEPS oxiward_access oxiward_test_support)

oxiward_test(support_test SOURCES support_test.cc DEPS oxiward_test_support)
