find_package(benchmark REQUIRED)
add_executable(pipeline_benchmark pipeline_benchmark.cc)
target_compile_options(pipeline_benchmark PRIVATE ${OXIWARD_WARNINGS} -Werror -O2)
target_link_libraries(pipeline_benchmark PRIVATE oxiward_simulator benchmark::benchmark)
