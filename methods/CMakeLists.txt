nasbench_builtin_plugin(exact exact/exact.c exact/nullity.c)
target_link_libraries(exact PRIVATE arb)
nasbench_builtin_plugin(sl sl/sl.c)

add_library(outside STATIC cmd/child.c cmd/text.c)
target_include_directories(outside PUBLIC cmd)
target_link_libraries(outside PUBLIC nasbench::plugin)
nasbench_builtin_plugin(cmd cmd/cmd.c)
target_link_libraries(cmd PRIVATE outside)
nasbench_builtin_plugin(script script/script.c script/line.c script/questions.c script/runners.c)
target_link_libraries(script PRIVATE outside ${CMAKE_DL_LIBS})

nasbench_builtin_plugin(lapack lapack/lapack.c)
target_link_libraries(lapack PRIVATE PkgConfig::lapacke PkgConfig::openblas)

nasbench_builtin_plugin(phase phase/phase.c phase/equation.c phase/layer.c phase/estimate.c
                        phase/offer.c phase/remainder.c phase/ends/correction.c phase/ends/path.c
                        phase/ends/convolve.c phase/ends/diffusion.c phase/ends/sector.c phase/ends/solve.c)
target_link_libraries(phase PRIVATE arb)

set(sampler trip/block_modes.c trip/determinant.c trip/modes.c trip/roots.c trip/sampler.c
            trip/scalar_modes.c)
add_library(wide_sampler STATIC ${sampler})
target_compile_definitions(wide_sampler PRIVATE WIDE_NUMBERS)
target_link_libraries(wide_sampler PRIVATE wide_matrices)
nasbench_builtin_plugin(trip trip/trip.c trip/bisect.c trip/cell.c trip/cover.c trip/edges.c trip/fill.c
                        trip/fit.c trip/kernel.c trip/piece.c trip/cost.c trip/counts.c trip/sources.c ${sampler})
target_link_libraries(trip PRIVATE small_matrices wide_sampler)
# Its complex numbers are of moderate size, and its kernel checks its own residuals.
foreach(target trip wide_sampler)
  target_compile_options(${target} PRIVATE $<$<C_COMPILER_ID:GNU>:-fcx-limited-range>)
endforeach()
set_source_files_properties(trip/counts.c trip/kernel.c PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)

add_library(extrapolation STATIC extrapolation/expansion.c extrapolation/samples.c
            extrapolation/settings.c
            extrapolation/in_lambda.c)
target_include_directories(extrapolation PUBLIC extrapolation)
target_link_libraries(extrapolation PUBLIC nasbench::plugin)
foreach(method na mna nas)
  nasbench_builtin_plugin(${method} ${method}/${method}.c)
  target_link_libraries(${method} PRIVATE extrapolation)
endforeach()

add_library(cauchy STATIC cauchy/column.c cauchy/cross.c cauchy/factor.c cauchy/folded.c cauchy/form.c
            cauchy/fourier.c cauchy/front.c
            cauchy/inversion.c cauchy/method.c cauchy/outside.c cauchy/pencil.c cauchy/product.c
            cauchy/shifted.c cauchy/slice.c cauchy/tree.c cauchy/vectors.c cauchy/work.c)
target_include_directories(cauchy PUBLIC cauchy)
target_compile_options(cauchy PRIVATE $<$<C_COMPILER_ID:GNU>:-fcx-limited-range>)
target_link_libraries(cauchy PUBLIC nasbench::plugin PkgConfig::lapacke PkgConfig::openblas
                      own_fftw3 Threads::Threads)

nasbench_builtin_plugin(edge edge/edge.c edge/answers.c edge/core.c edge/correction.c edge/davidson.c
                        edge/digits.c edge/lanczos.c edge/lowest.c edge/precise.c edge/search.c
                        edge/subspace.c)
target_compile_options(edge PRIVATE $<$<C_COMPILER_ID:GNU>:-fcx-limited-range>)
target_link_libraries(edge PRIVATE cauchy)

add_library(multipole STATIC dc/boxes.c dc/field.c dc/roots.c dc/secular.c)
target_include_directories(multipole PUBLIC dc)
target_link_libraries(multipole PUBLIC cauchy)
nasbench_builtin_plugin(dc dc/dc.c dc/divide.c dc/update.c)
target_link_libraries(dc PRIVATE multipole)
foreach(kind plain avx2)
  add_library(dc_${kind} OBJECT dc/kernel.c)
  target_compile_definitions(dc_${kind} PRIVATE KERNELS=kernels_${kind})
  target_link_libraries(dc_${kind} PRIVATE nasbench::plugin)
  target_link_libraries(multipole PRIVATE dc_${kind})
endforeach()
target_compile_options(dc_avx2 PRIVATE ${avx2_options} -ffp-contract=fast)
