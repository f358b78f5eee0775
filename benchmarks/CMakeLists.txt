add_executable(poise_machine machine.cpp)
target_link_libraries(poise_machine PRIVATE Poise::sdk)

add_library(poise_count_ranks MODULE count_ranks.cpp)
target_link_libraries(poise_count_ranks PRIVATE MPI::MPI_CXX)
set_target_properties(poise_count_ranks PROPERTIES PREFIX "" OUTPUT_NAME count_ranks)
