if(NOT TARGET oxiward_wire)
  return()
endif()

oxiward_program(oxiward
  SOURCES
    main.cc
    connection.cc
    table.cc
    # Recordings and sensors.

    # A running ward.

    # Administration.
    certs.cc
  DEPS
    oxiward_client
)
