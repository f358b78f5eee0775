cmake_minimum_required(VERSION 3.20)
project(my_plugin LANGUAGES CXX)

# The hint is the Poise that wrote this project. -DCMAKE_PREFIX_PATH=PREFIX picks another.
find_package(Poise 1 REQUIRED HINTS @PREFIX@)
poise_add_plugin(@KIND@_my_plugin my_plugin.cpp)
