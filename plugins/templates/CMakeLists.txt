cmake_minimum_required(VERSION 3.20)
project(PLUGIN_NAME C)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# If nasbench is not on PATH, add -DCMAKE_PREFIX_PATH=its/prefix.
find_package(nasbench REQUIRED)
nasbench_add_plugin(plugin PLUGIN_NAME.c)
set_target_properties(plugin PROPERTIES OUTPUT_NAME "PLUGIN_NAME")
