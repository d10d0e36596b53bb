# These check packages, manifests and procedures, which a sanitizer has nothing to say about.
if(OXIWARD_SANITIZE)
  return()
endif()

# Each test_ method is a test of its own. The Python is Debian's, which sees Debian's modules.
file(GLOB modules CONFIGURE_DEPENDS *_test.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${modules})
foreach(path IN LISTS modules)
  cmake_path(GET path STEM module)
  file(STRINGS ${path} methods REGEX "^    def test_")
  list(TRANSFORM methods REPLACE "^    def (test_[a-z0-9_]+).*" "\\1")
  foreach(method IN LISTS methods)
    string(REGEX REPLACE "^(.*)_test\\.test_" "Ops.\\1." name ${module}.${method})
    add_test(NAME ${name} COMMAND /usr/bin/python3 -B -m unittest -k *.${method} ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES LABELS end-to-end TIMEOUT 600
                         ENVIRONMENT BUILD_FOLDER=${CMAKE_BINARY_DIR}
                         SKIP_REGULAR_EXPRESSION "OK \\(skipped=1\\)")
  endforeach()
endforeach()

# With a cold ccache this is a whole build.
set_tests_properties(Ops.install.a_clone_builds_installs_and_stores_a_replay PROPERTIES TIMEOUT 2400)
