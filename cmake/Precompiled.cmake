# Parsing the standard library is a third of the build, so it is done once for each set of flags.
set(POISE_STANDARD_HEADERS
  algorithm array bit charconv chrono cmath complex cstring deque filesystem fstream functional
  iomanip iostream limits map memory numeric optional set span sstream string unordered_map variant
  vector)
list(TRANSFORM POISE_STANDARD_HEADERS REPLACE ".+" "<\\0>")

# Gives them to a target, from the first one that is compiled alike.
function(poise_precompile target)
  get_target_property(for_plugins ${target} POSITION_INDEPENDENT_CODE)
  if(for_plugins)
    set(first POISE_FIRST_PLUGIN)
  else()
    set(first POISE_FIRST_LIBRARY)
  endif()
  get_property(holder GLOBAL PROPERTY ${first})
  if(NOT holder)
    set(holder poise_headers_${target})
    set_property(GLOBAL PROPERTY ${first} ${holder})
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")
    add_library(${holder} OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
    target_link_libraries(${holder} PRIVATE Poise::sdk)
    target_precompile_headers(${holder} PRIVATE ${POISE_STANDARD_HEADERS})
    if(for_plugins)
      set_target_properties(${holder} PROPERTIES POSITION_INDEPENDENT_CODE ON
        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
    endif()
  endif()
  target_precompile_headers(${target} REUSE_FROM ${holder})
endfunction()
