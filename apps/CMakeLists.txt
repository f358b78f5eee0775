file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(poise ${sources})
target_link_libraries(poise PRIVATE poise_core Boost::program_options)
add_dependencies(poise poise_plugins)
