oxiward_library(oxiward_oximetry PURE SOURCES reading.cc)
# Unoptimised signal processing is too slow to stream a ward, even in a debug build.
target_compile_options(oxiward_oximetry PRIVATE -O2)
