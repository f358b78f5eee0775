# Defines the target poise_trilinos. A Trilinos of your own is found through its CMake package
# (-DTrilinos_DIR=... or CMAKE_PREFIX_PATH). Debian's package file names libraries that it does not
# depend on, so the system's Trilinos is found library by library.
add_library(poise_trilinos INTERFACE)
set(packages Tpetra Belos NOX MueLu)
set(headers Tpetra_Core.hpp BelosTypes.hpp NOX.H MueLu.hpp)

function(poise_refuse_trilinos place missing)
  message(FATAL_ERROR "The Trilinos in ${place} lacks ${missing}. Poise needs Tpetra, Belos, NOX "
    "and MueLu; in Spack, trilinos+tpetra+belos+nox+muelu. See docs/building.md.")
endfunction()

find_package(Trilinos QUIET CONFIG NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH)
if(Trilinos_FOUND)
  set(POISE_TRILINOS_VERSION ${Trilinos_VERSION})
  poise_require_version(Trilinos "${Trilinos_VERSION}" 13.2 Trilinos_DIR)
  foreach(package ${packages})
    if(NOT package IN_LIST Trilinos_PACKAGE_LIST)
      poise_refuse_trilinos(${Trilinos_DIR} ${package})
    endif()
    if(TARGET ${package}::all_libs)  # These targets have replaced the variables below.
      target_link_libraries(poise_trilinos INTERFACE ${package}::all_libs)
    endif()
  endforeach()
  if(NOT TARGET MueLu::all_libs)
    target_include_directories(poise_trilinos SYSTEM INTERFACE
      ${Trilinos_INCLUDE_DIRS} ${Trilinos_TPL_INCLUDE_DIRS})
    target_link_libraries(poise_trilinos INTERFACE ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})
  endif()
else()
  find_path(TRILINOS_INCLUDE_DIR Trilinos_version.h PATH_SUFFIXES trilinos)
  if(NOT TRILINOS_INCLUDE_DIR)
    message(FATAL_ERROR "Poise needs Trilinos (Debian: trilinos-all-dev). "
      "For one of your own, set Trilinos_DIR or CMAKE_PREFIX_PATH.")
  endif()
  file(STRINGS ${TRILINOS_INCLUDE_DIR}/Trilinos_version.h line REGEX "define TRILINOS_VERSION_STRING")
  string(REGEX MATCH "[0-9.]+" POISE_TRILINOS_VERSION "${line}")
  poise_require_version(Trilinos "${POISE_TRILINOS_VERSION}" 13.2 Trilinos_DIR)
  foreach(package header IN ZIP_LISTS packages headers)
    if(NOT EXISTS ${TRILINOS_INCLUDE_DIR}/${header})
      poise_refuse_trilinos(${TRILINOS_INCLUDE_DIR} ${package})
    endif()
  endforeach()

  # All else comes from the prefix of those headers, and is sought anew each time, so that two
  # versions never mix.
  string(REGEX REPLACE "/include(/trilinos)?/?$" "" prefix ${TRILINOS_INCLUDE_DIR})
  find_path(kokkos_headers Kokkos_Core.hpp NO_CACHE NO_DEFAULT_PATH
    PATHS ${TRILINOS_INCLUDE_DIR} ${prefix}/include/kokkos ${prefix}/include)
  if(NOT kokkos_headers)
    poise_refuse_trilinos(${TRILINOS_INCLUDE_DIR} Kokkos)
  endif()
  target_include_directories(poise_trilinos SYSTEM INTERFACE ${TRILINOS_INCLUDE_DIR} ${kokkos_headers})
  set(not_in_every_version muelu-interface xpetra-sup tpetraclassic kokkoscontainers)
  foreach(name nox muelu-adapters muelu-interface muelu xpetra-sup xpetra belos tpetra
      tpetraclassic kokkoskernels teuchosnumerics teuchoscomm teuchosparser teuchoskokkoscomm
      teuchoskokkoscompat teuchosparameterlist teuchoscore kokkoscontainers kokkoscore)
    find_library(${name}_library NAMES trilinos_${name} ${name} NO_CACHE NO_DEFAULT_PATH
      PATHS ${prefix}/lib/${CMAKE_LIBRARY_ARCHITECTURE} ${prefix}/lib64 ${prefix}/lib)
    if(${name}_library)
      target_link_libraries(poise_trilinos INTERFACE ${${name}_library})
    elseif(NOT name IN_LIST not_in_every_version)
      poise_refuse_trilinos(${prefix} "its library ${name}")
    endif()
  endforeach()
endif()
message(STATUS "Using Trilinos ${POISE_TRILINOS_VERSION}")
target_link_libraries(poise_trilinos INTERFACE MPI::MPI_CXX)
target_link_options(poise_trilinos INTERFACE "LINKER:--as-needed")
