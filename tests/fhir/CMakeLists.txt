# Puts check.mjs and its packages in this folder of the build.
find_program(NPM npm REQUIRED)

add_custom_command(
  OUTPUT node_modules/.package-lock.json
  COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/package.json
          ${CMAKE_CURRENT_SOURCE_DIR}/package-lock.json .
  COMMAND ${NPM} ci --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error
  DEPENDS package.json package-lock.json
  COMMENT "Fetching the FHIR profile checker"
  VERBATIM)
configure_file(check.mjs check.mjs COPYONLY)
add_custom_target(fhir_checker DEPENDS node_modules/.package-lock.json)
