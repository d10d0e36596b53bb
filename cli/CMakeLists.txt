oxiward_library(oxiward_ward_view SOURCES describe.cc table.cc ward_view.cc
                DEPS oxiward_runtime oxiward_wire)
oxiward_test(ward_view_test SOURCES ward_view_test.cc DEPS oxiward_ward_view)

oxiward_program(oxiward
  SOURCES
    main.cc
    connection.cc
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
    ack.cc
    admit.cc
    alarms.cc
    audit.cc
    beds.cc
    discharge.cc
    export.cc
    settings.cc
    standby.cc
    stays.cc
    trends.cc
    ward_screen.cc
    watch.cc

    # Administration.
    catalogue.cc
    certs.cc
  DEPS
    oxiward_alarms
    oxiward_calibration
    oxiward_client
    oxiward_recording
    oxiward_sensor
    oxiward_ward_view
)
