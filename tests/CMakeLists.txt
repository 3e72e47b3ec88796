pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

set(command ${PROJECT_BINARY_DIR}/bin/nasbench)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  file(GENERATE OUTPUT emulated
       CONTENT "#!/bin/sh\nexec ${CMAKE_CROSSCOMPILING_EMULATOR} '${command}' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(command ${CMAKE_CURRENT_BINARY_DIR}/emulated)
endif()

set(test_environment
  NASBENCH=${command}
  NASBENCH_BUILD=${PROJECT_BINARY_DIR}
  NASBENCH_SOURCE=${PROJECT_SOURCE_DIR}
  NASBENCH_SANITIZE=$<BOOL:${NASBENCH_SANITIZE}>
  NASBENCH_PLUGIN_PATH=
  NASBENCH_PYTHON=/usr/bin/python3
  XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/test-cache
  PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support:${PROJECT_BINARY_DIR}/python
  PYTHONDONTWRITEBYTECODE=1)

# A cmocka program.
function(nasbench_unit_test folder name)
  add_executable(${name} ${folder}/${name}.c)
  target_link_libraries(${name} PRIVATE nasbench_driver PkgConfig::cmocka)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  # Beside the driver, where a program finds the built-in plugins.
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS portable ENVIRONMENT "${test_environment}")
endfunction()

# A unittest module that drives the built program. Debian's Python sees Debian's NumPy.
find_program(PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH REQUIRED)
function(nasbench_command_test folder name)
  add_test(NAME ${name} COMMAND ${PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/${name}.py)
  set_tests_properties(${name} PROPERTIES LABELS ${folder} ENVIRONMENT "${test_environment}")
endfunction()

foreach(name test_ranges test_numbers test_fast_path test_coefficients test_cache_limit test_library
        test_machine test_extensions test_doubling test_schur test_tree test_multipole)
  nasbench_unit_test(unit ${name})
endforeach()
target_link_libraries(test_tree PRIVATE cauchy)
target_link_libraries(test_multipole PRIVATE multipole)
# The shared library comes first, so that it is the one that is tested.
set_property(TARGET test_library PROPERTY LINK_LIBRARIES libnasbench nasbench_driver PkgConfig::cmocka)

foreach(name test_known_values test_reference test_phase test_estimates test_shapes
        test_honesty test_bands test_kinks test_columns test_vectors test_rings test_whole)
  nasbench_command_test(numerics ${name})
endforeach()
foreach(name test_usage test_eig test_auto test_files test_formulas test_cache test_reports
        test_typing test_formats test_readers test_kinds test_suite)
  nasbench_command_test(command ${name})
endforeach()
foreach(name test_check test_isolation test_compatibility test_guest test_scripts)
  nasbench_command_test(plugins ${name})
endforeach()
# These build against an installation or repeat long runs, which the sanitizers add nothing to; and
# Python cannot load a library that has them.
if(NOT NASBENCH_SANITIZE)
  nasbench_command_test(python test_module)
  nasbench_command_test(python test_inputs)
  nasbench_command_test(python test_host)
  nasbench_command_test(python test_functions)
  foreach(name test_manual test_package test_pip test_results)
    nasbench_command_test(release ${name})
  endforeach()
endif()

# Under emulation, these run besides the unit tests: the known values, and each portable kernel.
if(CMAKE_CROSSCOMPILING_EMULATOR)
  foreach(case numerics/test_kinks:Kinks.test_known_values_with_no_warning
          numerics/test_known_values:KnownEigenvalues.test_eig_in_double
          numerics/test_known_values:KnownEigenvalues.test_phase_in_quad
          numerics/test_bands:Bands.test_known_values_with_no_warning
          numerics/test_bands:Bands.test_no_eigenvalue_is_lost_where_they_coincide
          numerics/test_columns:AgainstExact.test_the_portable_kernel
          numerics/test_reference:Reference.test_every_kernel_counts_alike
          numerics/test_vectors:Chains.test_sines_at_a_million
          command/test_formats:Formats.test_long_doubles_of_either_processor)
    string(REPLACE ":" ".py;" arguments ${case})
    add_test(NAME ${case} COMMAND ${PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/${arguments})
    set_tests_properties(${case} PROPERTIES LABELS portable COST 200 ENVIRONMENT "${test_environment}")
  endforeach()
endif()

function(nasbench_label label)
  foreach(name ${ARGN})
    if(TEST ${name})
      set_property(TEST ${name} APPEND PROPERTY LABELS ${label})
    endif()
  endforeach()
endfunction()

# `scripts/test --quick` leaves these out.
set(slow test_fast_path test_known_values test_phase test_estimates test_honesty test_check test_bands
    test_kinds test_kinks test_columns test_vectors test_rings test_whole test_suite test_host)
nasbench_label(slow ${slow})
# The longest start first.
foreach(name test_results test_package test_pip test_manual ${slow})
  if(TEST ${name})
    set_tests_properties(${name} PROPERTIES COST 100)
  endif()
endforeach()

add_subdirectory(plugins)
add_subdirectory(fuzz)
