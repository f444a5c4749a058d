# What is installed, and the Debian packages. Connectors and the SQLite extension install themselves.
include(CMakePackageConfigHelpers)

install(TARGETS thicket_shared thicket_sealed EXPORT thicket
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ../include/ TYPE INCLUDE)
install(DIRECTORY ../docs ../examples TYPE DOC)
install(FILES ../README.md TYPE DOC OPTIONAL)
# The README links to one name, and Debian asks for the other.
install(FILES ../LICENSE TYPE DOC)
install(FILES ../LICENSE TYPE DOC RENAME copyright)

if(THICKET_TOOLS)
  include(commands.cmake)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/thicket)
write_basic_package_version_file(thicket-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT thicket NAMESPACE thicket:: FILE thicket-targets.cmake DESTINATION ${package_folder})
install(FILES thicket-config.cmake ../cmake/thicket-grammar.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/thicket-config-version.cmake
        DESTINATION ${package_folder})

# Paths are relative to the file, so that an installed tree can be moved.
file(RELATIVE_PATH include_path ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN thicket_link_flags " " private_libraries)
configure_file(thicket.pc.in thicket.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/thicket.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(thicket_top_level)
  include(debian.cmake)
endif()
