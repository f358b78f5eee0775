cmake_minimum_required(VERSION 3.20)
project(old_plugins LANGUAGES CXX)

find_package(Poise 1 REQUIRED)
foreach(kind analysis eos flux grid integrator network physics preconditioner problem
    reconstruction source wellbalance)
  poise_add_plugin(old_${kind} old_${kind}.cpp)
endforeach()
