# The Debian packages rslc and librslc-dev, which `cpack` makes.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rslc developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "checker, evaluator and prover for RSL")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME rslc)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS z3)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION
    "Type-checks, lints and formats specifications in the RAISE Specification\nLanguage, runs their test cases, and decides their proof obligations.")

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME librslc-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS "libboost-dev, libfmt-dev, libgmp-dev, pkg-config")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_RECOMMENDS z3)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "The static libraries of rslc, their headers, and a CMake package.")

set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
