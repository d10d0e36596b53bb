# Bundles the nurse station into ${CMAKE_BINARY_DIR}/web, from where the gateway embeds it.
find_program(ESBUILD esbuild REQUIRED)
find_program(NPM npm REQUIRED)

set(out ${CMAKE_BINARY_DIR}/web)
set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(modules ${CMAKE_CURRENT_BINARY_DIR}/node_modules)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.ts styles/*.css)

# Only what goes into the page. ./install-tools fetches what the tests and the linters need.
add_custom_command(
  OUTPUT ${modules}/.package-lock.json
  COMMAND ${CMAKE_COMMAND} -E copy ${here}/package.json ${here}/package-lock.json .
  COMMAND ${NPM} ci --omit=dev --ignore-scripts --no-audit --no-fund --prefer-offline
          --loglevel=error
  DEPENDS package.json package-lock.json
  COMMENT "Fetching the nurse station's packages"
  VERBATIM)

add_custom_command(
  OUTPUT ${out}/index.html ${out}/app.js ${out}/app.css
  COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=${modules}
          ${ESBUILD} app=${here}/src/main.ts app=${here}/styles/main.css --outdir=${out}
          --bundle --minify --target=es2022 --loader:.woff2=binary --log-level=warning
  COMMAND ${CMAKE_COMMAND} -E copy ${here}/index.html ${out}/index.html
  DEPENDS index.html ${sources} ${modules}/.package-lock.json
  COMMENT "Bundling the nurse station"
  VERBATIM)

add_custom_target(oxiward_web DEPENDS ${out}/index.html ${out}/app.js ${out}/app.css)

# A sanitizer has nothing to say about the page.
if(OXIWARD_TESTS AND NOT OXIWARD_SANITIZE)
  file(GLOB unit_tests CONFIGURE_DEPENDS tests/unit/*.test.ts)
  add_test(NAME web_test COMMAND ${here}/tests/run ${unit_tests})
  set_tests_properties(web_test PROPERTIES LABELS unit TIMEOUT 600)

  # A browser is heavy, so one runs at a time.
  foreach(name alarms bed_view faults layout login)
    add_test(NAME Page.${name} COMMAND ${here}/tests/run ${here}/tests/browser/${name}.test.ts)
    set_tests_properties(Page.${name} PROPERTIES RESOURCE_LOCK browser)
    list(APPEND end_to_end Page.${name})
  endforeach()
  # It holds the page to a promise in seconds.
  set_tests_properties(Page.faults PROPERTIES RUN_SERIAL ON)

  add_test(NAME Demo COMMAND ${here}/tests/run ${here}/tests/demo.test.ts)
  set_tests_properties(${end_to_end} Demo PROPERTIES LABELS end-to-end TIMEOUT 600
                       ENVIRONMENT OXIWARD_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endif()
