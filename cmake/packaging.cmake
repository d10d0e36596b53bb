# What `cmake --install` installs, and how CPack splits it into oxiward-edge and oxiward-server.

include(GNUInstallDirs)

set(share ${CMAKE_INSTALL_DATADIR}/oxiward)
set(control ${CMAKE_BINARY_DIR}/debian)

# A Debian package of programs, each of which has a unit, a user and a config file.
function(oxiward_package component)
  set(UNITS "")
  set(conffiles "")
  foreach(service IN LISTS ARGN)
    install(TARGETS oxiward-${service} COMPONENT ${component})
    install(FILES deploy/systemd/oxiward-${service}.service DESTINATION lib/systemd/system
            COMPONENT ${component})
    install(FILES deploy/config/${service}.conf DESTINATION ${share}/config COMPONENT ${component})
    # Only the packages write to /etc, where dpkg keeps the administrator's changes.
    install(FILES deploy/config/${service}.conf DESTINATION /etc/oxiward COMPONENT ${component}
            EXCLUDE_FROM_ALL)
    string(STRIP "${UNITS} oxiward-${service}.service" UNITS)
    string(APPEND conffiles "/etc/oxiward/${service}.conf\n")
  endforeach()

  set(PACKAGE oxiward-${component})
  install(FILES deploy/systemd/${PACKAGE}.sysusers DESTINATION lib/sysusers.d
          RENAME ${PACKAGE}.conf COMPONENT ${component})
  install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/${PACKAGE} RENAME copyright
          COMPONENT ${component})

  file(CONFIGURE OUTPUT ${control}/${component}/conffiles CONTENT "${conffiles}")
  set(extra ${control}/${component}/conffiles)
  foreach(script postinst prerm postrm)
    configure_file(deploy/debian/${script}.in ${control}/${component}/${script} @ONLY)
    list(APPEND extra ${control}/${component}/${script})
  endforeach()
  string(TOUPPER ${component} upper)
  set(CPACK_DEBIAN_${upper}_PACKAGE_CONTROL_EXTRA ${extra} PARENT_SCOPE)
endfunction()

oxiward_package(edge edge)
install(DIRECTORY sensors DESTINATION ${share} COMPONENT edge)

oxiward_package(server processor gateway exporter)
install(TARGETS oxiward COMPONENT server)
install(DIRECTORY proto DESTINATION ${share} COMPONENT server FILES_MATCHING PATTERN *.proto)
install(FILES deploy/haproxy.cfg deploy/prometheus/alerts.yml deploy/grafana/dashboard.json
        DESTINATION ${share} COMPONENT server)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/oxiward-server COMPONENT server)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME oxiward)
set(CPACK_PACKAGE_CONTACT "The Oxiward project" CACHE STRING "The packages' Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Central-station pulse oximetry")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "init-system-helpers, systemd-standalone-sysusers | systemd-sysusers")

set(CPACK_DEBIAN_EDGE_DESCRIPTION
    "The bedside agent, which streams a sensor to a processor.\nIt is not a cleared medical device.")
# It brings the udev rule that gives /dev/i2c-* to the group i2c.
set(CPACK_DEBIAN_EDGE_PACKAGE_RECOMMENDS i2c-tools)

set(CPACK_DEBIAN_SERVER_DESCRIPTION
    "The processor, gateway, HL7 exporter and command line.\nIt is not a cleared medical device.")
# The database may be on another machine.
set(CPACK_DEBIAN_SERVER_PACKAGE_RECOMMENDS "postgresql (>= 15), sqlite3")
set(CPACK_DEBIAN_SERVER_PACKAGE_SUGGESTS "haproxy, prometheus")

include(CPack)
