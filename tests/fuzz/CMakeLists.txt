# Without libFuzzer they are only compiled, for the compiler's warnings and for clang-tidy.
foreach(parser ranges specs formula column results)
  if(NASBENCH_FUZZ)
    add_executable(fuzz_${parser} ${parser}.c)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
    set_target_properties(fuzz_${parser} PROPERTIES
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  else()
    add_library(fuzz_${parser} OBJECT ${parser}.c)
  endif()
  target_link_libraries(fuzz_${parser} PRIVATE nasbench_driver)
endforeach()
target_sources(fuzz_formula PRIVATE ../../symbols/expr/parse.c ../../symbols/expr/evaluate.c)
target_include_directories(fuzz_formula PRIVATE ${PROJECT_SOURCE_DIR}/symbols)
