# find_package(Poise) gives the header-only target Poise::sdk and the function poise_add_plugin.
include("${CMAKE_CURRENT_LIST_DIR}/PoiseTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/PoisePlugin.cmake")
