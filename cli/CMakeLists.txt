if(NOT TARGET oxiward_wire)
  return()
endif()

oxiward_program(oxiward
  SOURCES
    main.cc
    connection.cc
    table.cc
    # Recordings and sensors.
    analyze.cc
    calibrate.cc
    learn_spaces.cc
    progress_bar.cc
    recording_flags.cc
    report.cc
    report_charts.cc
    report_page.cc
    sensor.cc

    # A running ward.
    tune.cc

    # Administration.
    certs.cc
  DEPS
    oxiward_alarms
    oxiward_calibration
    oxiward_client
)
