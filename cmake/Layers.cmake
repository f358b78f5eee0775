# Lets `target` and what links to it include the headers of `folder` as "FOLDER/NAME.hpp". Its
# neighbours stay out of sight, so an include that no link allows does not compile.
function(poise_show_folder target scope folder)
  cmake_path(ABSOLUTE_PATH folder NORMALIZE)
  cmake_path(GET folder FILENAME name)
  set(window ${PROJECT_BINARY_DIR}/layers/${target})
  file(MAKE_DIRECTORY ${window})
  file(CREATE_LINK ${folder} ${window}/${name} SYMBOLIC)
  target_include_directories(${target} ${scope} ${window})
endfunction()

# poise_add_layer(FOLDER [COLD] [ON LIBRARY...] [USES LIBRARY...]) builds the library poise_FOLDER.
# Its headers may include those that it is ON, and only its sources those that it USES. COLD code
# lies outside the time loop.
function(poise_add_layer folder)
  cmake_parse_arguments(layer COLD "" "ON;USES" ${ARGN})
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(poise_${name} STATIC ${sources})
  poise_show_folder(poise_${name} PUBLIC ${folder})
  target_link_libraries(poise_${name} PUBLIC ${layer_ON} PRIVATE ${layer_USES})
  if(layer_COLD)
    target_compile_options(poise_${name} PRIVATE ${POISE_COLD_CODE})
  endif()
  poise_precompile(poise_${name})
endfunction()

# The same for code that plugins share.
function(poise_add_plugin_layer folder)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  set(CMAKE_CXX_VISIBILITY_PRESET hidden)
  set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
  poise_add_layer(${folder} ${ARGN})
endfunction()
