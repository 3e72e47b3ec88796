include(CMakePackageConfigHelpers)

install(EXPORT nasbench NAMESPACE nasbench:: FILE nasbenchTargets.cmake
        DESTINATION lib/cmake/nasbench)
write_basic_package_version_file(nasbenchConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES nasbenchConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/nasbenchConfigVersion.cmake
        DESTINATION lib/cmake/nasbench)

foreach(package nasbench nasbench-plugin)
  configure_file(${package}.pc.in ${package}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${package}.pc DESTINATION lib/pkgconfig)
endforeach()

# `nasbench check` finds the examples of the plugins file and cmd here, in a build tree too.
file(GLOB examples RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*)
foreach(example ${examples})
  configure_file(../${example} ${PROJECT_BINARY_DIR}/share/nasbench/${example} COPYONLY)
endforeach()
install(DIRECTORY ../examples DESTINATION share/nasbench)
install(DIRECTORY ../docs ../results DESTINATION share/doc/nasbench)
install(FILES ../README.md DESTINATION share/doc/nasbench)
install(FILES completion.bash RENAME nasbench DESTINATION share/bash-completion/completions)

add_custom_command(OUTPUT nasbench.1
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:nasbench> -DVERSION=${PROJECT_VERSION}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake
  DEPENDS nasbench manual.cmake)
add_custom_target(manual ALL DEPENDS nasbench.1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/nasbench.1 DESTINATION share/man/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The nasbench project")
set(CPACK_PACKAGE_DESCRIPTION "Compares matrix-less eigenvalue methods, and gives any eigenvalue
of a huge symmetric Toeplitz matrix from its symbol.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gcc, cmake, pkgconf, libmpfr-dev")
include(CPack)
