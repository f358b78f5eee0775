file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(poise ${sources})
target_precompile_headers(poise REUSE_FROM poise_core)
target_include_directories(poise PRIVATE .)
target_compile_options(poise PRIVATE ${POISE_COLD_CODE})
target_link_libraries(poise PRIVATE poise_core Boost::program_options)
add_dependencies(poise poise_plugins)

add_custom_target(reference
  COMMAND ${CMAKE_COMMAND} -E env --unset=POISE_PLUGIN_PATH $<TARGET_FILE:poise> plugins --markdown
    > ${PROJECT_SOURCE_DIR}/docs/parameters.md
  DEPENDS poise COMMENT "Writing docs/parameters.md" VERBATIM)
