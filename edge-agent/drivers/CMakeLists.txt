# Needs only Abseil, so that scripts/cross can build it for a board.
oxiward_library(oxiward_edge_drivers PURE
  SOURCES descriptor.cc i2c_bus.cc iio_device.cc iio_scan.cc led_current.cc max3010x.cc
          rate_meter.cc retimer.cc serial_port.cc)

oxiward_test(edge_drivers_test
  SOURCES iio_test.cc max3010x_test.cc retimer_test.cc serial_port_test.cc
  DEPS oxiward_edge_drivers)
