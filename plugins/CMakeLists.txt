include(NasbenchPlugin.cmake)

add_library(nasbench_plugin INTERFACE)
add_library(nasbench::plugin ALIAS nasbench_plugin)
set_target_properties(nasbench_plugin PROPERTIES EXPORT_NAME plugin)
target_include_directories(nasbench_plugin INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(nasbench_plugin INTERFACE quadmath m)
nasbench_find_quadmath_header(nasbench_plugin)

install(TARGETS nasbench_plugin EXPORT nasbench)
install(DIRECTORY include/ DESTINATION include)
install(FILES NasbenchPlugin.cmake DESTINATION lib/cmake/nasbench)
