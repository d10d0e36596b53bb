oxiward_library(oxiward_oximetry PURE SOURCES reading.cc)
