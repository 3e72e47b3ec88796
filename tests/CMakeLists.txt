pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

set(test_environment
  NASBENCH=${PROJECT_BINARY_DIR}/bin/nasbench
  NASBENCH_BUILD=${PROJECT_BINARY_DIR}
  NASBENCH_SOURCE=${PROJECT_SOURCE_DIR}
  NASBENCH_SANITIZE=$<BOOL:${NASBENCH_SANITIZE}>
  NASBENCH_PLUGIN_PATH=
  XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/test-cache
  PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support
  PYTHONDONTWRITEBYTECODE=1)

# A cmocka program from NAME.c and any further sources.
function(nasbench_unit_test name)
  add_executable(${name} ${name}.c ${ARGN})
  target_link_libraries(${name} PRIVATE nasbench_driver PkgConfig::cmocka)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  # Beside the driver, where a program finds the built-in plugins.
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}")
endfunction()

# A unittest module NAME.py that drives the built program. Debian's Python sees Debian's NumPy.
find_program(PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH REQUIRED)
function(nasbench_command_test name)
  add_test(NAME ${name} COMMAND ${PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}")
endfunction()

