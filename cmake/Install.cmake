# Lays out a relocatable prefix. The build tree gets the same layout, so it serves as one too.
include(CMakePackageConfigHelpers)

install(TARGETS poise RUNTIME DESTINATION bin)
# Finds libraries that are outside the system's folders, as on a cluster.
set_target_properties(poise PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(DIRECTORY framework/include/ DESTINATION include)
install(DIRECTORY docs/ DESTINATION share/doc/poise/docs)
install(FILES README.md DESTINATION share/doc/poise OPTIONAL)

# The build tree links to these folders, and a prefix has copies.
set(linked_folders examples python apps/templates)
file(MAKE_DIRECTORY ${POISE_DATA_DIRECTORY})
foreach(folder ${linked_folders})
  cmake_path(GET folder FILENAME name)
  list(APPEND links ${name})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${POISE_DATA_DIRECTORY}/${name} SYMBOLIC)
  install(DIRECTORY ${folder} DESTINATION share/poise OPTIONAL
    PATTERN __pycache__ EXCLUDE PATTERN .mypy_cache EXCLUDE)
endforeach()
# The rest is made by the build: the table of the equation of state.
list(JOIN links "|" links)
install(DIRECTORY ${POISE_DATA_DIRECTORY}/ DESTINATION share/poise
  REGEX "/share/poise/(${links})$" EXCLUDE)

set(package lib/cmake/Poise)
set(built_package ${PROJECT_BINARY_DIR}/${package})
install(TARGETS poise_sdk EXPORT PoiseTargets)
install(EXPORT PoiseTargets NAMESPACE Poise:: DESTINATION ${package})
export(EXPORT PoiseTargets NAMESPACE Poise:: FILE ${built_package}/PoiseTargets.cmake)
write_basic_package_version_file(${built_package}/PoiseConfigVersion.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
configure_file(cmake/PoiseConfig.cmake ${built_package}/ COPYONLY)
configure_file(cmake/PoisePlugin.cmake ${built_package}/ COPYONLY)
install(FILES cmake/PoiseConfig.cmake cmake/PoisePlugin.cmake
  ${built_package}/PoiseConfigVersion.cmake DESTINATION ${package})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME poise)
set(CPACK_PACKAGE_CONTACT "The Poise project" CACHE STRING "The package's maintainer")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Simulates slow, stratified flows. Fluxes, equations of state, balancing methods,
grids and problems are plugins, and the SDK for writing more is included.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Open MPI needs its programs and settings even for one rank.
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "python3, python3-h5py, python3-matplotlib, python3-numpy, cmake, g++, make")
include(CPack)
