add_executable(poise-helmholtz-table main.cpp fermi_gas.cpp)
target_include_directories(poise-helmholtz-table PRIVATE ..)
target_link_libraries(poise-helmholtz-table PRIVATE Poise::sdk Boost::headers)
target_compile_options(poise-helmholtz-table PRIVATE -O2)  # Debug builds run it too.
install(TARGETS poise-helmholtz-table RUNTIME DESTINATION bin)

set(table ${POISE_DATA_DIRECTORY}/helmholtz.table)
add_custom_command(OUTPUT ${table}
  COMMAND poise-helmholtz-table ${table}
  DEPENDS poise-helmholtz-table
  COMMENT "Computing the table of electrons and positrons")
add_custom_target(helmholtz_table ALL DEPENDS ${table})
add_dependencies(poise_plugins helmholtz_table)
