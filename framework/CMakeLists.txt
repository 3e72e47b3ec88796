# All that libnasbench is made of: it never prints and never exits.
add_library(nasbench_core STATIC
  base/blas.c base/call.c base/guest.c base/input.c base/machine.c base/parallel.c
  base/ranges.c base/shelf.c base/simd.c base/text.c base/whole_file.c
  load/method_spec.c load/open_symbol.c load/plugin_file.c load/registry.c
  maths/fft.c maths/gauss.c maths/polynomial.c maths/series.c maths/skyline.c
  problem/branch.c problem/chain.c problem/chart.c problem/column.c problem/continuation.c problem/precise.c
  problem/curve.c problem/entries.c problem/fourier.c problem/function.c
  problem/powers.c problem/problem.c problem/shape.c problem/stationary.c problem/tabulate.c
  problem/ring.c problem/values.c problem/visit.c problem/weight.c
  phase/integral.c phase/roots.c phase/sample.c phase/table.c phase/trapezoid.c
  reference/banded.c reference/bands.c reference/bracket.c reference/cache.c reference/dense.c reference/inertia.c
  reference/reference.c reference/refine.c reference/route.c reference/sliced.c
  reference/doubling.c reference/quick_count.c reference/search.c reference/trend.c reference/parts.c
  evaluate/assess.c evaluate/attempt.c evaluate/auction.c evaluate/binding.c evaluate/fill.c
  evaluate/branches.c evaluate/fit.c evaluate/host.c evaluate/branch_plan.c
  evaluate/constant_plan.c evaluate/engine.c evaluate/method_plan.c evaluate/plan.c
  evaluate/kernel.c evaluate/piecewise.c evaluate/answer.c evaluate/refusal.c
  vectors/coarse.c vectors/eigenspace.c vectors/expand.c vectors/normalise.c vectors/of_chain.c
  vectors/mend.c vectors/of_band.c vectors/of_dense.c vectors/orthonormalise.c vectors/supply.c vectors/ties.c)
target_include_directories(nasbench_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(nasbench_core PUBLIC
  nasbench::plugin PkgConfig::lapacke PkgConfig::openblas own_${quad_fftw}
  small_matrices arb PkgConfig::mpfr PkgConfig::libxxhash Threads::Threads ${CMAKE_DL_LIBS})

add_library(libnasbench SHARED api/arrays.c api/nasbench.c)
set_target_properties(libnasbench PROPERTIES
  OUTPUT_NAME nasbench EXPORT_NAME nasbench VERSION ${PROJECT_VERSION} SOVERSION 1
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
target_include_directories(libnasbench PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(libnasbench PRIVATE nasbench_core)
# Its threads outlive a dlclose.
target_link_options(libnasbench PRIVATE LINKER:-z,nodelete)

# `nasbench new` carries its templates inside the program.
set(templates "")
foreach(file method.c method.py method.m symbol.c CMakeLists.txt)
  set(path ${PROJECT_SOURCE_DIR}/plugins/templates/${file})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  string(MAKE_C_IDENTIFIER ${file} name)
  string(APPEND templates "static const unsigned char template_${name}[] = {${bytes}0};\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/templates.h CONTENT "${templates}")

# All that only the driver needs.
find_path(FMT_INCLUDE_DIR fmt/compile.h REQUIRED)
add_library(nasbench_driver STATIC
  api/arrays.c api/nasbench.c base/must.c
  sweep/grid.c sweep/isolate.c sweep/probe.c sweep/process_timing.c sweep/provenance.c
  sweep/portrait.c sweep/results.c
  sweep/speed.c sweep/suite.c sweep/survey.c sweep/sweep.c sweep/timing.c sweep/truth.c
  sweep/worker.c
  report/document.c report/error_figures.c report/error_sheet.c report/escape.c report/fields.c
  report/figure.c report/folder.c report/gnuplot.c report/gnuplot_script.c report/group.c
  report/npy.c report/page.c report/sheet.c report/sheet_writer.c report/shortest.cpp
  report/spectrum.c report/speed_report.c report/stored.c report/typeset.c
  report/standing.c report/stored_suite.c report/suite_picture.c report/suite_report.c
  paper/comparison.c paper/experiments.c paper/layout.c paper/printed.c
  check/extension_checks.c check/guard.c check/method_checks.c check/symbol_checks.c
  check/vector_check.c
  cli/arguments.c cli/cache_command.c cli/check_command.c cli/eig_command.c cli/list_command.c
  cli/messages.c cli/new_command.c cli/paper_command.c cli/progress.c
  cli/report_command.c cli/run_command.c
  cli/speed_command.c cli/suite_command.c cli/targets.c cli/usage.c cli/values.c)
target_include_directories(nasbench_driver SYSTEM PRIVATE
  ${PROJECT_BINARY_DIR}/generated ${FMT_INCLUDE_DIR})
target_include_directories(nasbench_driver PUBLIC api/include)
target_compile_definitions(nasbench_driver PRIVATE FMT_HEADER_ONLY)
target_link_libraries(nasbench_driver PUBLIC nasbench_core PkgConfig::jansson ${GSL_LIBRARY})

add_executable(nasbench cli/main.c cli/memory_cap.c)
set_target_properties(nasbench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_link_libraries(nasbench PRIVATE nasbench_driver)

install(TARGETS nasbench DESTINATION bin)
install(TARGETS libnasbench EXPORT nasbench DESTINATION lib)
install(DIRECTORY api/include/ DESTINATION include)
