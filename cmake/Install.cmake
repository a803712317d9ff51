# What `cmake --install` gives, and the packages that CPack makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/shieldsynth)
set(data_folder ${CMAKE_INSTALL_DATADIR}/shieldsynth)

# Finds a shared fmt outside the system's folders, as in a conda environment.
set_target_properties(shieldsynth PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS shieldsynth)
install(TARGETS shieldsynth_library EXPORT shieldsynth INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/shieldsynth/shieldsynth.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/shieldsynth)

install(EXPORT shieldsynth NAMESPACE shieldsynth:: FILE shieldsynth-targets.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(shieldsynth-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES packaging/shieldsynth-config.cmake cmake/Libraries.cmake
              ${PROJECT_BINARY_DIR}/shieldsynth-config-version.cmake DESTINATION ${package_folder})

configure_file(packaging/shieldsynth.1.in shieldsynth.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/shieldsynth.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/shieldsynth.bash RENAME shieldsynth
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY specs DESTINATION ${data_folder})
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR TGZ)
find_program(SHIELDSYNTH_SHLIBDEPS dpkg-shlibdeps)
if(SHIELDSYNTH_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_CONTACT "The shieldsynth project")
set(CPACK_PACKAGE_DESCRIPTION
    "A shield passes a design's outputs while they keep the safety rules, and
corrects them in the same step when they do not. shieldsynth writes shields as
Verilog, AIGER, C and Python.")
set(CPACK_PACKAGE_FILE_NAME
    shieldsynth-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "yosys, berkeley-abc")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libbdd-dev, libcadical-dev, libfmt-dev, libgeographiclib-dev, libpugixml-dev, libutf8proc-dev")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
