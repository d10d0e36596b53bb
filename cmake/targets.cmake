# The three kinds of target. Headers are included by their path from the project's root.
#
#   oxiward_library(NAME [PURE] SOURCES ... DEPS ...)
#   oxiward_program(NAME SOURCES ... DEPS ...)
#   oxiward_test(NAME [END_TO_END] SOURCES ... DEPS ...)
#
# A PURE library gets Abseil alone. The rest also get Protobuf, gRPC and spdlog, whose headers are
# compiled once for the programs and once for the tests.

add_library(oxiward_base INTERFACE)
target_include_directories(oxiward_base INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(oxiward_base INTERFACE absl::status absl::statusor absl::strings
                      absl::str_format absl::time absl::synchronization Threads::Threads)

add_library(oxiward_rpc_base INTERFACE)
target_link_libraries(oxiward_rpc_base INTERFACE oxiward_base protobuf::libprotobuf gRPC::grpc++
                      spdlog::spdlog)

set(OXIWARD_WARNINGS -Wall -Wextra -Wshadow=local -Wnon-virtual-dtor -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  list(TRANSFORM OXIWARD_WARNINGS REPLACE "-Wshadow=local" "-Wthread-safety")
else()
  # GCC 12 reports these inside std::string and std::optional when it optimises (its bugs 105329
  # and 80635).
  list(APPEND OXIWARD_WARNINGS -Wno-restrict -Wno-maybe-uninitialized)
endif()

set(OXIWARD_COMMON_HEADERS <algorithm> <filesystem> <functional> <map> <memory> <optional> <span>
    <string> <thread> <vector> <absl/status/statusor.h> <absl/strings/str_cat.h>
    <absl/strings/str_format.h> <absl/synchronization/mutex.h> <absl/time/time.h>
    <google/protobuf/message.h> <google/protobuf/map_field_inl.h>
    <google/protobuf/timestamp.pb.h> <grpcpp/grpcpp.h> <spdlog/spdlog.h>)
file(CONFIGURE OUTPUT ${CMAKE_BINARY_DIR}/empty.cc CONTENT "")

add_library(oxiward_headers OBJECT ${CMAKE_BINARY_DIR}/empty.cc)
target_link_libraries(oxiward_headers PRIVATE oxiward_rpc_base)
target_precompile_headers(oxiward_headers PRIVATE ${OXIWARD_COMMON_HEADERS})

function(oxiward_library name)
  cmake_parse_arguments(ARG "PURE" "" "SOURCES;DEPS" ${ARGN})
  add_library(${name} STATIC ${ARG_SOURCES})
  target_compile_options(${name} PRIVATE ${OXIWARD_WARNINGS} -Werror)
  target_link_libraries(${name} PUBLIC oxiward_base ${ARG_DEPS})
  if(NOT ARG_PURE)
    target_link_libraries(${name} PUBLIC oxiward_rpc_base)
    target_precompile_headers(${name} REUSE_FROM oxiward_headers)
  endif()
endfunction()

# What every executable links, so that the sanitizer in use can follow the system's libraries.
if(OXIWARD_SANITIZE STREQUAL thread)
  add_library(oxiward_sanitizer_hooks OBJECT tests/support/tsan_hooks.cc)
  target_link_libraries(oxiward_sanitizer_hooks PRIVATE oxiward_rpc_base)
  foreach(symbols _ZN*4absl*5Mutex* _ZN*4absl*7CondVar* _ZN*4absl*12Notification* grpc_*
                  _ZN4grpc*ScheduleOnDoneEb)
    target_link_options(oxiward_sanitizer_hooks INTERFACE LINKER:--export-dynamic-symbol=${symbols})
  endforeach()
else()
  add_library(oxiward_sanitizer_hooks INTERFACE)
endif()

add_custom_target(programs)

function(oxiward_program name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_compile_options(${name} PRIVATE ${OXIWARD_WARNINGS} -Werror)
  target_link_libraries(${name} PRIVATE oxiward_rpc_base oxiward_sanitizer_hooks ${ARG_DEPS})
  target_precompile_headers(${name} REUSE_FROM oxiward_headers)
  add_dependencies(programs ${name})
endfunction()

if(OXIWARD_TESTS)
  # Tests are not optimised: it would double their build time, and they time nothing.
  add_library(oxiward_test_base INTERFACE)
  target_compile_options(oxiward_test_base INTERFACE -O0)
  target_link_libraries(oxiward_test_base INTERFACE oxiward_rpc_base GTest::gmock)

  add_library(oxiward_test_headers OBJECT ${CMAKE_BINARY_DIR}/empty.cc)
  target_link_libraries(oxiward_test_headers PRIVATE oxiward_test_base)
  target_precompile_headers(oxiward_test_headers PRIVATE ${OXIWARD_COMMON_HEADERS} <gmock/gmock.h>
                            <gtest/gtest.h>)
endif()

# Code that several test programs share.
function(oxiward_test_library name)
  if(NOT OXIWARD_TESTS)
    return()
  endif()
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_library(${name} STATIC ${ARG_SOURCES})
  target_link_libraries(${name} PUBLIC oxiward_test_base ${ARG_DEPS})
  target_precompile_headers(${name} REUSE_FROM oxiward_test_headers)
endfunction()

# CTest runs a unit test program as one test. END_TO_END cases mostly wait for real processes, so
# each is a test of its own and they run side by side.
function(oxiward_test name)
  if(NOT OXIWARD_TESTS)
    return()
  endif()
  cmake_parse_arguments(ARG "END_TO_END" "" "SOURCES;DEPS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/test-bin)
  target_link_libraries(${name} PRIVATE oxiward_test_base GTest::gmock_main
                        oxiward_sanitizer_hooks ${ARG_DEPS})
  target_precompile_headers(${name} REUSE_FROM oxiward_test_headers)
  if(OXIWARD_ONLY_TESTS AND NOT name IN_LIST OXIWARD_ONLY_TESTS)
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  elseif(ARG_END_TO_END)
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         PROPERTIES LABELS end-to-end TIMEOUT 300)
  else()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 600)
  endif()
endfunction()
