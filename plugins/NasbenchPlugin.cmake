# nasbench_add_plugin(NAME SOURCE...) builds NAME.so against the plugin contract.
function(nasbench_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden)
  target_link_libraries(${name} PRIVATE nasbench::plugin)
  target_link_options(${name} PRIVATE LINKER:--as-needed)
endfunction()

# quadmath.h lies in GCC's private include folder, where Clang does not look. The rest of that
# folder would clash with Clang's own headers.
function(nasbench_find_quadmath_header target)
  if(CMAKE_C_COMPILER_ID MATCHES "Clang")
    execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libquadmath.so
                    OUTPUT_VARIABLE library OUTPUT_STRIP_TRAILING_WHITESPACE)
    get_filename_component(folder "${library}" DIRECTORY)
    configure_file("${folder}/include/quadmath.h" "${CMAKE_BINARY_DIR}/quadmath/quadmath.h" COPYONLY)
    set_property(TARGET ${target} APPEND PROPERTY INTERFACE_COMPILE_OPTIONS
                 "$<BUILD_INTERFACE:-idirafter${CMAKE_BINARY_DIR}/quadmath>")
  endif()
endfunction()
