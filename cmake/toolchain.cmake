# Compiler and linker settings that hold for every target.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR}/bin)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Fused multiply-adds round differently, and a board must give the same readings as a server.
add_compile_options(-ffp-contract=off)

if(OXIWARD_SANITIZE)
  add_compile_options(-fsanitize=${OXIWARD_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=${OXIWARD_SANITIZE})
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

# Under this macro protobuf's headers add members to its maps, which the system's library lacks.
# libstdc++ must still be told.
if(OXIWARD_SANITIZE STREQUAL thread)
  add_compile_options(-U__SANITIZE_THREAD__ -D_GLIBCXX_TSAN=1)
endif()

if(OXIWARD_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_program(OXIWARD_CCACHE ccache)
if(OXIWARD_CCACHE)
  # Relative paths let checkouts share a cache; the sloppiness is what precompiled headers need.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${CMAKE_SOURCE_DIR} CCACHE_DEPEND=1
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      ${OXIWARD_CCACHE})
endif()

find_program(OXIWARD_MOLD mold)
if(OXIWARD_MOLD AND NOT CMAKE_CROSSCOMPILING)
  add_link_options(-fuse-ld=mold)
endif()
add_link_options(-Wl,--as-needed)
