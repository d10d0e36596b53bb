find_library(OXIWARD_EDFLIB edf REQUIRED)

oxiward_library(oxiward_recording
  SOURCES cells.cc clock.cc columns.cc edf_reader.cc edf_writer.cc grid.cc header_choice.cc
          labelled.cc line_parser.cc messages.cc names.cc number.cc read_options.cc reader.cc
          row_builder.cc row_file.cc table.cc text_reader.cc timeline.cc timing.cc
  DEPS oxiward_oximetry oxiward_proto oxiward_text ${OXIWARD_EDFLIB})

oxiward_test(recording_test SOURCES edf_test.cc forms_test.cc timing_test.cc
             DEPS oxiward_recording oxiward_test_support)
