add_subdirectory(../fhir fhir)

oxiward_test(gateway_end_to_end_test END_TO_END
  SOURCES access_test.cc fhir_test.cc gateway_ward.cc limits_test.cc ward_test.cc
  DEPS oxiward_gateway oxiward_gateway_testing)
set_source_files_properties(fhir_test.cc PROPERTIES COMPILE_DEFINITIONS
                            FHIR_CHECKER="${CMAKE_CURRENT_BINARY_DIR}/fhir/check.mjs")
add_dependencies(gateway_end_to_end_test fhir_checker oxiward oxiward-edge oxiward-gateway
                 oxiward-processor)
