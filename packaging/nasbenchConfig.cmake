# Gives nasbench::nasbench (the library), nasbench::plugin (the contract) and nasbench_add_plugin.
if(NOT TARGET nasbench::plugin)
  include("${CMAKE_CURRENT_LIST_DIR}/nasbenchTargets.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/NasbenchPlugin.cmake")
  nasbench_find_quadmath_header(nasbench::plugin)
endif()
