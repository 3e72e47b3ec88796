foreach(symbol kms fl fn ar1 frac fgn)
  nasbench_builtin_plugin(${symbol} ${symbol}/${symbol}.c)
endforeach()
nasbench_builtin_plugin(arma arma/arma.c arma/memory.c arma/model.c)

add_library(pole STATIC pole/pole.c)
target_include_directories(pole PUBLIC pole)
target_link_libraries(pole PUBLIC nasbench::plugin arb)
foreach(symbol kms ar1 arma)
  target_link_libraries(${symbol} PRIVATE pole)
endforeach()

add_library(formula STATIC expr/bessel.c expr/condition.c expr/evaluate.c expr/operation.c
            expr/parse.c)
target_include_directories(formula PUBLIC expr)
target_link_libraries(formula PUBLIC nasbench::plugin arb)

add_library(angular STATIC expr/angular.c expr/centred.c expr/cosines.c expr/parity.c)
target_link_libraries(angular PUBLIC formula)

nasbench_builtin_plugin(expr expr/expr.c expr/mirror.c)
target_link_libraries(expr PRIVATE angular)
nasbench_builtin_plugin(circle circle/circle.c)
target_link_libraries(circle PRIVATE angular)
nasbench_builtin_plugin(lag lag/lag.c)
target_link_libraries(lag PRIVATE formula)
target_link_libraries(frac PRIVATE arb)
target_link_libraries(fgn PRIVATE arb)

add_library(column STATIC column/column.c column/spelling.c column/tiles.c)
target_include_directories(column PUBLIC column)
target_link_libraries(column PUBLIC formula)

foreach(symbol band block)
  nasbench_builtin_plugin(${symbol} ${symbol}/${symbol}.c)
  target_link_libraries(${symbol} PRIVATE column)
endforeach()

add_library(structure STATIC structure/hermitian.c structure/irregular.c structure/repeat.c
            structure/rounding.c structure/structure.c structure/table.c structure/toeplitz.c)
target_include_directories(structure PUBLIC structure)
target_link_libraries(structure PUBLIC column)

add_library(source STATIC file/archive.c file/cells.c file/columns.c file/complex.c file/constant.c
            file/layout.c file/matrix_market.c file/npy.c file/octave.c file/rows.c file/source.c
            file/sparse.c file/stack.c file/storage.c)
target_include_directories(source PUBLIC file)
target_link_libraries(source PUBLIC structure ${CMAKE_DL_LIBS})

nasbench_builtin_plugin(file file/array.c file/file.c)
target_link_libraries(file PRIVATE source)
nasbench_builtin_plugin(matrix matrix/matrix.c)
target_link_libraries(matrix PRIVATE source)

nasbench_add_plugin(archives file/archives/mat.c file/archives/npz.c file/archives/scipy.c)
target_link_libraries(archives PRIVATE source PkgConfig::matio PkgConfig::libzip)
set_target_properties(archives PROPERTIES
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/nasbench/readers)
install(TARGETS archives DESTINATION lib/nasbench/readers)
