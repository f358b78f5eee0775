# What the engine and plugins both use: thin wrappers of libraries, on the SDK alone.
add_library(poise_support INTERFACE)
poise_show_folder(poise_support INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(poise_support SYSTEM INTERFACE ${FFTW_INCLUDE_DIR})
target_link_libraries(poise_support INTERFACE Poise::sdk Boost::headers ${FFTW_LIBRARY})

add_library(poise_gmres STATIC gmres.cpp)
set_target_properties(poise_gmres PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(poise_gmres PUBLIC poise_support poise_trilinos)
