# The parts that need nothing but Abseil, built for a 64-bit Arm board by scripts/cross. It reads the
# folders' own lists of sources, with simpler forms of the functions in cmake/targets.cmake.
cmake_minimum_required(VERSION 3.25)

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
project(OxiwardCross LANGUAGES C CXX)

cmake_path(SET root NORMALIZE ${CMAKE_CURRENT_SOURCE_DIR}/../..)
include(${root}/cmake/toolchain.cmake)

# scripts/cross unpacks Debian's Abseil for arm64 here.
set(libraries ${CMAKE_BINARY_DIR}/arm64/usr/lib/aarch64-linux-gnu)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L /usr/aarch64-linux-gnu -E
    LD_LIBRARY_PATH=${libraries}:/usr/aarch64-linux-gnu/lib)
find_package(Threads REQUIRED)
find_package(absl REQUIRED PATHS ${libraries}/cmake/absl NO_DEFAULT_PATH)

enable_testing()
add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)
target_compile_options(gtest PRIVATE -O0)
target_compile_options(gmock PRIVATE -O0)

function(oxiward_library name)
  cmake_parse_arguments(ARG "PURE" "" "SOURCES;DEPS" ${ARGN})
  add_library(${name} STATIC EXCLUDE_FROM_ALL ${ARG_SOURCES})
  target_include_directories(${name} PUBLIC ${root})
  target_compile_options(${name} PRIVATE -Wno-psabi)
  target_link_libraries(${name} PUBLIC absl::statusor absl::strings absl::str_format absl::time
                        ${ARG_DEPS})
endfunction()

function(oxiward_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_compile_options(${name} PRIVATE -O0 -Wno-psabi)
  target_link_libraries(${name} PRIVATE gmock_main ${ARG_DEPS})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

add_subdirectory(${root}/edge-agent/drivers drivers)
add_subdirectory(${root}/libs/oximetry oximetry)
# The oximetry tests need the simulator, and nothing else of its folder.
function(oxiward_test)
endfunction()
add_subdirectory(${root}/libs/simulator simulator)
