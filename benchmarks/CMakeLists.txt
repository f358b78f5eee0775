add_executable(poise_machine machine.cpp)
target_link_libraries(poise_machine PRIVATE Poise::sdk)
