nasbench_builtin_plugin(kms kms/kms.c)
nasbench_builtin_plugin(fl fl/fl.c)
nasbench_builtin_plugin(fn fn/fn.c)
