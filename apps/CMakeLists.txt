poise_add_layer(stability ON poise_solver poise_shell
  USES LAPACK::LAPACK ${ARPACK_LIBRARY})
poise_add_layer(verify COLD ON poise_diagnostics USES poise_stability poise_burner)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(poise ${sources})
poise_precompile(poise)
target_compile_definitions(poise PRIVATE POISE_VERSION="${PROJECT_VERSION}")
target_compile_options(poise PRIVATE ${POISE_COLD_CODE})
target_link_libraries(poise PRIVATE
  poise_run poise_verify poise_stability poise_burner poise_oscillations Boost::program_options)
add_dependencies(poise poise_plugins)

add_custom_target(reference
  COMMAND ${CMAKE_COMMAND} -E env --unset=POISE_PLUGIN_PATH $<TARGET_FILE:poise> plugins --markdown
    > ${PROJECT_SOURCE_DIR}/docs/parameters.md
  DEPENDS poise COMMENT "Writing docs/parameters.md" VERBATIM)
