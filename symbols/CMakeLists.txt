foreach(symbol kms fl fn ar1 frac)
  nasbench_builtin_plugin(${symbol} ${symbol}/${symbol}.c)
endforeach()
nasbench_builtin_plugin(arma arma/arma.c arma/model.c)

add_library(pole STATIC pole/pole.c)
target_include_directories(pole PUBLIC pole)
target_link_libraries(pole PUBLIC nasbench::plugin arb)
foreach(symbol kms ar1 arma)
  target_link_libraries(${symbol} PRIVATE pole)
endforeach()

add_library(column STATIC column/column.c)
target_include_directories(column PUBLIC column)
target_link_libraries(column PUBLIC nasbench::plugin arb)

nasbench_builtin_plugin(band band/band.c)
target_link_libraries(band PRIVATE column)

nasbench_builtin_plugin(file file/file.c file/cells.c file/npy.c file/rows.c file/table.c)
target_link_libraries(file PRIVATE column)

nasbench_builtin_plugin(expr expr/expr.c expr/centred.c expr/cosines.c expr/evaluate.c
                        expr/operation.c expr/parse.c)
foreach(symbol frac expr)
  target_link_libraries(${symbol} PRIVATE arb)
endforeach()
