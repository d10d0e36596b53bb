oxiward_library(oxiward_text PURE SOURCES decoder.cc file.cc line_reader.cc)
