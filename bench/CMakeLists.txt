find_package(benchmark REQUIRED)
add_executable(pipeline_benchmark pipeline_benchmark.cc)
target_compile_options(pipeline_benchmark PRIVATE ${OXIWARD_WARNINGS} -Werror -O2)
target_link_libraries(pipeline_benchmark PRIVATE oxiward_simulator benchmark::benchmark)

# The tests' harness, without the tests' compiler options.
add_library(oxiward_harness INTERFACE)
target_link_libraries(oxiward_harness INTERFACE $<LINK_ONLY:oxiward_test_support>)

add_executable(oxiward-bench main.cc report.cc soak/audit.cc soak/soak.cc trend.cc
               ward/empty_receiver.cc ward/load.cc ward/reconnect.cc ward/script.cc ward/site.cc
               ward/ward.cc)
target_compile_options(oxiward-bench PRIVATE ${OXIWARD_WARNINGS} -Werror)
target_link_libraries(oxiward-bench PRIVATE oxiward_client oxiward_grpc oxiward_harness
                      oxiward_simulator_record)
target_precompile_headers(oxiward-bench REUSE_FROM oxiward_headers)
add_dependencies(oxiward-bench oxiward oxiward-edge oxiward-processor)
