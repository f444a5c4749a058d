# `cpack` makes thicket_VERSION_ARCH.deb. thicket-mpi has a package of its own, since MPI is large.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Thicket project")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
                                                GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

set(CPACK_DEBIAN_THICKET_PACKAGE_NAME thicket)
set(CPACK_DEBIAN_THICKET_DESCRIPTION
    "Parses texts and queries graphs with any context-free grammar. This package\n"
    "holds the commands, the C library with its header, and the SQLite extension.")
string(JOIN "" CPACK_DEBIAN_THICKET_DESCRIPTION ${CPACK_DEBIAN_THICKET_DESCRIPTION})
# Only a program that links the static library needs these.
set(CPACK_DEBIAN_THICKET_PACKAGE_RECOMMENDS "libgc-dev, libgmp-dev, libutf8proc-dev, zlib1g-dev")

set(CPACK_DEBIAN_MPI_DESCRIPTION "This package holds thicket-mpi, which runs queries on a cluster.")
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "thicket (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS openmpi-bin)

set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
