# poise_add_plugin(NAME SOURCE...) builds the plugin library NAME.so.
function(poise_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE Poise::sdk)
  # With no build type CMake does not optimise, and a plugin's loops are a run's innermost ones.
  target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O3>)
  # An object or exception that outlived its library would crash, so a plugin is never unloaded.
  target_link_options(${name} PRIVATE "LINKER:-z,nodelete")
  set_target_properties(${name} PROPERTIES
    PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()
