find_package(doctest REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(poise_tests ${sources})
poise_precompile(poise_tests)
target_include_directories(poise_tests PRIVATE unit)
target_compile_definitions(poise_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(poise_tests PRIVATE ${POISE_COLD_CODE})
target_link_libraries(poise_tests PRIVATE poise_run poise_regrid poise_verify poise_burner poise_releases doctest::doctest)
add_dependencies(poise_tests poise_plugins)

# Orders of convergence take fine grids, on which the sanitizers would see no more code.
if(POISE_SANITIZE)
  set(filter --test-suite-exclude=orders)
endif()

# One test for each folder, so that a failure names the part. Some are run on several ranks too.
file(GLOB parts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*/*.cpp)
list(TRANSFORM parts REPLACE "/.*" "")
list(REMOVE_DUPLICATES parts)
foreach(part ${parts})
  add_test(NAME unit_${part} COMMAND poise_tests ${filter} --source-file=*/unit/${part}/*)
  list(APPEND unit_tests unit_${part})
endforeach()
foreach(part parallel/* mesh/* hydro/* solver/* time/* regrid/* diagnostics/* io/*
    plugins/preconditioners* plugins/burning*)
  string(REGEX REPLACE "^(plugins/)?([a-z]+).*" "unit_\\2_on_ranks" name ${part})
  add_test(NAME ${name} COMMAND ${PROJECT_SOURCE_DIR}/scripts/local_mpirun -n 3
    $<TARGET_FILE:poise_tests> ${filter} --source-file=*/unit/${part})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT OMPI_MCA_mpi_yield_when_idle=1 TIMEOUT 600)
  list(APPEND unit_tests ${name})
endforeach()

add_executable(poise_fuzz fuzz/parsers.cpp)
target_compile_options(poise_fuzz PRIVATE ${POISE_COLD_CODE})
target_link_libraries(poise_fuzz PRIVATE poise_io)
add_dependencies(poise_fuzz poise_plugins)
if(POISE_FUZZ)
  target_compile_definitions(poise_fuzz PRIVATE POISE_LIBFUZZER)
  target_link_options(poise_fuzz PRIVATE -fsanitize=fuzzer)
endif()

# The tests build these as users do. This target tells editors and clang-tidy how.
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/apps/templates/*/*.cpp)
add_library(poise_templates OBJECT EXCLUDE_FROM_ALL ${templates})
target_link_libraries(poise_templates PRIVATE Poise::sdk)

# The system's Python packages serve its own interpreter, which may not be first on the PATH.
cmake_path(CONVERT "$ENV{PATH}" TO_CMAKE_PATH_LIST folders)
foreach(folder ${folders} /usr/bin)
  if(NOT POISE_PYTHON AND EXISTS ${folder}/python3)
    execute_process(COMMAND ${folder}/python3 -c "import h5py, jsonschema, matplotlib, numpy, pytest, scipy"
      RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
    if(status EQUAL 0)
      set(POISE_PYTHON ${folder}/python3 CACHE FILEPATH "The interpreter for the tests" FORCE)
    endif()
  endif()
endforeach()
if(NOT POISE_PYTHON)
  message(WARNING "Found no Python with pytest, h5py, jsonschema, scipy and matplotlib. "
    "The tests of the command need one; scripts/test installs it.")
  set(POISE_PYTHON python3)
endif()

# One test for each file, so that ctest can run them side by side.
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  cmake_path(GET script STEM name)
  string(REGEX REPLACE "^test_" "cli_" name ${name})
  add_test(NAME ${name} COMMAND ${POISE_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "POISE=$<TARGET_FILE:poise>;CXX=${CMAKE_CXX_COMPILER}")
endforeach()

# The tests that are quick enough for a build with sanitizers.
set(fast_tests ${unit_tests} cli_case_files cli_command_line cli_every_path cli_fuzz
  cli_plugin_loading)
set_tests_properties(${fast_tests} PROPERTIES LABELS fast)
# MPI keeps memory until the process ends. The exit code is one that no test expects.
set_property(TEST ${fast_tests} APPEND PROPERTY ENVIRONMENT
  ASAN_OPTIONS=detect_leaks=0:exitcode=70 UBSAN_OPTIONS=print_stacktrace=1:exitcode=70)
