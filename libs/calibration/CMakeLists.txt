find_package(Eigen3 REQUIRED NO_MODULE)

oxiward_library(oxiward_calibration
  SOURCES bins.cc compare.cc compare_plot.cc fit_pieces.cc fit_spline.cc least_squares.cc
          measure.cc pairs.cc reference.cc reference_clock.cc spaces.cc spaces_plot.cc
  DEPS oxiward_plot oxiward_recording oxiward_sensor)
target_link_libraries(oxiward_calibration PRIVATE Eigen3::Eigen)

oxiward_test(calibration_test SOURCES compare_test.cc reference_test.cc spaces_test.cc
             DEPS oxiward_calibration oxiward_test_support)
