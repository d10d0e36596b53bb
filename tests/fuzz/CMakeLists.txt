# Each NAME_fuzzer.cc here becomes a program. Its first lines name the libraries that it needs:
#
#   // Links: oxiward_sensor oxiward_recording
#
# The files in seeds/NAME/, if there is such a folder, are where its search starts.

file(GLOB sources CONFIGURE_DEPENDS *_fuzzer.cc)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(STRINGS ${source} links REGEX "^// Links: ")
  string(REGEX MATCHALL "oxiward_[a-z0-9_]+" libraries "${links}")
  if(NOT libraries)
    message(FATAL_ERROR "${source} needs a line such as: // Links: oxiward_sensor")
  endif()
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE oxiward_rpc_base ${libraries})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  target_precompile_headers(${name} REUSE_FROM oxiward_headers)
endforeach()

# ccache may hand back a precompiled header whose sources have other times, which Clang refuses.
target_compile_options(oxiward_headers PRIVATE "SHELL:-Xclang -fno-pch-timestamp")
