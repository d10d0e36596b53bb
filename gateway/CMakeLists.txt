find_package(Boost 1.74 REQUIRED)
find_package(OpenSSL 3 REQUIRED)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET libsodium)

oxiward_library(oxiward_gateway_http
  SOURCES http/connection.cc http/rate_limiter.cc http/server.cc http/url.cc http/worker_pool.cc
  DEPS oxiward_runtime Boost::headers OpenSSL::SSL)
if(OXIWARD_SANITIZE STREQUAL thread)
  # Asio has fences, which the sanitizer does not model. That can add a report, and never hide one.
  target_compile_options(oxiward_gateway_http PRIVATE -Wno-tsan)
endif()

oxiward_library(oxiward_gateway
  SOURCES accounts/authenticator.cc accounts/commands.cc accounts/secrets.cc accounts/store.cc
          api/beds.cc api/csv.cc api/errors.cc api/exchange.cc api/history.cc api/live.cc
          api/routes.cc api/session.cc api/site.cc
          fhir/handlers.cc fhir/observation.cc fhir/readings.cc fhir/resources.cc fhir/search.cc
          json/from_proto.cc json/to_proto.cc json/writer.cc
          rpc/station_service.cc
          ward/desk.cc ward/kept_alarm.cc ward/late_acknowledgements.cc ward/merged_bed.cc
          ward/merger.cc ward/ward.cc
          gateway.cc metrics.cc
  DEPS oxiward_gateway_http oxiward_client oxiward_feed oxiward_metrics oxiward_sqlite
       PkgConfig::sodium)

add_subdirectory(web)
set(page ${CMAKE_BINARY_DIR}/web)
set(assets /index.html text/html ${page}/index.html
           /app.js text/javascript ${page}/app.js
           /app.css text/css ${page}/app.css
           /api/v1/openapi.yaml application/yaml ${CMAKE_CURRENT_SOURCE_DIR}/openapi.yaml)
add_custom_command(OUTPUT assets.cc VERBATIM
                   DEPENDS embed.cmake openapi.yaml oxiward_web ${page}/index.html ${page}/app.js
                           ${page}/app.css
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=assets.cc "-DASSETS=${assets}"
                           -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

oxiward_program(oxiward-gateway SOURCES main.cc ${CMAKE_CURRENT_BINARY_DIR}/assets.cc
                DEPS oxiward_gateway)

oxiward_test_library(oxiward_gateway_testing SOURCES testing/json.cc testing/web_client.cc
                     DEPS oxiward_test_support OpenSSL::SSL)
oxiward_test(gateway_test
  SOURCES accounts/accounts_test.cc api/site_test.cc fhir/fhir_test.cc http/server_test.cc
          json/json_test.cc ward/late_acknowledgements_test.cc ward/merger_test.cc
  DEPS oxiward_gateway oxiward_gateway_testing)
