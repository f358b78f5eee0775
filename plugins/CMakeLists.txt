# Each FOLDER/NAME.cpp is one plugin. Sources in FOLDER/NAME/ are compiled into it too.
file(GLOB plugin_sources CONFIGURE_DEPENDS */*.cpp)
add_custom_target(poise_plugins)
foreach(source ${plugin_sources})
  cmake_path(GET source STEM name)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  file(GLOB_RECURSE parts CONFIGURE_DEPENDS ${folder}/${name}/*.cpp)
  set_source_files_properties(${parts} PROPERTIES COMPILE_OPTIONS
    "$<$<STREQUAL:${group},problems>:${POISE_COLD_CODE}>")
  poise_add_plugin(${group}_${name} ${source} ${parts})
  set_target_properties(${group}_${name} PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${POISE_PLUGIN_DIRECTORY} DEFINE_SYMBOL ""
    INSTALL_RPATH_USE_LINK_PATH ON)
  poise_precompile(${group}_${name})
  add_dependencies(poise_plugins ${group}_${name})
  install(TARGETS ${group}_${name} LIBRARY DESTINATION lib/poise/plugins)
endforeach()

foreach(name slices spectra waves)
  target_sources(analyses_${name} PRIVATE analyses/surfaces/surface.cpp)
endforeach()
foreach(name spectra waves)
  target_sources(analyses_${name} PRIVATE analyses/surfaces/harmonics.cpp)
  target_link_libraries(analyses_${name} PRIVATE poise_support)
endforeach()

foreach(name christensen jones marti)
  target_link_libraries(problems_${name}_benchmark PRIVATE Boost::headers)
endforeach()

# `saha` builds on `helmholtz`, and `star` reads a model with both.
target_sources(eos_saha PRIVATE eos/helmholtz/electrons.cpp)
target_sources(problems_star PRIVATE eos/helmholtz/electrons.cpp eos/saha/ionization.cpp)
add_subdirectory(eos/helmholtz_table)

# `poise burn`, `modes`, `verify` and `stability` use these libraries too.
poise_add_plugin_layer(analyses/oscillations ON Poise::sdk)
target_link_libraries(analyses_waves PRIVATE poise_oscillations)
poise_add_plugin_layer(physics/burner ON Poise::sdk)
target_link_libraries(physics_burning PRIVATE poise_burner)
target_link_libraries(problems_star PRIVATE poise_burner ${POISE_HDF5} MPI::MPI_CXX)

poise_add_plugin_layer(preconditioners/stencil ON poise_support)
poise_add_plugin_layer(preconditioners/columns ON poise_stencil)
poise_add_plugin_layer(preconditioners/direct ON poise_stencil)
poise_add_plugin_layer(preconditioners/shell ON poise_columns poise_direct USES LAPACK::LAPACK)
poise_add_plugin_layer(physics/horizontal ON poise_shell)
target_link_libraries(physics_self_gravity PRIVATE poise_horizontal)
target_link_libraries(physics_magnetic_field PRIVATE poise_horizontal)
poise_show_folder(preconditioners_fft PRIVATE preconditioners/fft)
target_link_libraries(preconditioners_fft PRIVATE poise_columns)
target_link_libraries(preconditioners_harmonics PRIVATE poise_shell)
target_link_libraries(preconditioners_elimination PRIVATE poise_shell)
poise_show_folder(preconditioners_schur PRIVATE preconditioners/schur)
poise_show_folder(preconditioners_schur PRIVATE preconditioners/multigrid)
target_link_libraries(preconditioners_schur PRIVATE poise_stencil Boost::headers ${CMAKE_DL_LIBS})
target_compile_definitions(preconditioners_schur PRIVATE BOOST_DLL_USE_STD_FS)

# `schur` loads this when it needs it. Its symbols stay visible, since the static members of
# Trilinos's templates must be those of its libraries.
add_library(poise_multigrid MODULE preconditioners/multigrid/multigrid.cpp)
poise_show_folder(poise_multigrid PRIVATE preconditioners/multigrid)
target_link_libraries(poise_multigrid PRIVATE poise_gmres)
target_link_options(poise_multigrid PRIVATE "LINKER:-z,nodelete")
set_target_properties(poise_multigrid PROPERTIES PREFIX "" OUTPUT_NAME multigrid
  LIBRARY_OUTPUT_DIRECTORY ${POISE_PLUGIN_DIRECTORY}/.. INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(preconditioners_schur poise_multigrid)
install(TARGETS poise_multigrid LIBRARY DESTINATION lib/poise)
# A header that MueLu reaches is not valid C++20 in old releases of Trilinos; new ones need C++20.
if(POISE_TRILINOS_VERSION VERSION_LESS 16)
  set(muelu_standard -std=c++17)
endif()
set_source_files_properties(preconditioners/multigrid/multigrid.cpp PROPERTIES
  COMPILE_OPTIONS "${muelu_standard};${POISE_COLD_CODE}")
