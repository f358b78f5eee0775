add_library(poise_sdk INTERFACE)
add_library(Poise::sdk ALIAS poise_sdk)
set_target_properties(poise_sdk PROPERTIES EXPORT_NAME sdk)
target_include_directories(poise_sdk INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_compile_features(poise_sdk INTERFACE cxx_std_20)
# These let loops vectorise without changing any result. Without fused multiply-adds, every
# instruction set rounds alike, and mirrored flows stay mirrored.
target_compile_options(poise_sdk INTERFACE
  -fno-math-errno -fno-trapping-math -fopenmp-simd -ffp-contract=off)
# Clang's `flatten` inlines only one level of calls, and a loop with a call left in it stays scalar.
target_compile_options(poise_sdk INTERFACE
  "$<$<CXX_COMPILER_ID:Clang>:SHELL:-mllvm -inline-threshold=3000>")

# The registry and the case. They need no MPI, Trilinos or HDF5.
poise_add_layer(src/text COLD ON Poise::sdk nlohmann_json::nlohmann_json USES ZLIB::ZLIB)
poise_add_layer(src/registry COLD ON poise_text USES Boost::headers ${CMAKE_DL_LIBS})
target_compile_definitions(poise_registry PRIVATE BOOST_DLL_USE_STD_FS)
poise_add_layer(src/case COLD ON poise_registry)
