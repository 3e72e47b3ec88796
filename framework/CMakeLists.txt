# The sources of libnasbench: they never print and never exit.
add_library(nasbench_core STATIC
  base/whole_file.c)
target_include_directories(nasbench_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(nasbench_core PUBLIC nasbench::plugin)

# What only the driver needs.
add_library(nasbench_driver STATIC
  base/must.c
  sweep/results.c)
target_link_libraries(nasbench_driver PUBLIC nasbench_core)

add_subdirectory(report)
