include(CMakePackageConfigHelpers)

install(EXPORT nasbench NAMESPACE nasbench:: FILE nasbenchTargets.cmake
        DESTINATION lib/cmake/nasbench)
write_basic_package_version_file(nasbenchConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES nasbenchConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/nasbenchConfigVersion.cmake
        DESTINATION lib/cmake/nasbench)

list(JOIN quad_libraries " -l" quad_flags)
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

# The plugin script looks for its runners here. Python's is also a part of the package.
configure_file(../python/nasbench/_runner.py ${PROJECT_BINARY_DIR}/share/nasbench/runners/runner.py COPYONLY)
configure_file(../methods/script/runner.m ${PROJECT_BINARY_DIR}/share/nasbench/runners/runner.m COPYONLY)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/nasbench/runners DESTINATION share/nasbench)

install(DIRECTORY ../results DESTINATION share/doc/nasbench)
install(FILES ../README.md DESTINATION share/doc/nasbench)

# The manual links to the headers, which are installed elsewhere.
file(GLOB pages RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page ${pages})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ../${page})
  file(READ ../${page} text)
  string(REGEX REPLACE "\\(\\.\\./[a-z/]*/include/" "(../../../../include/" text "${text}")
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/${page} "${text}")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${page} DESTINATION share/doc/nasbench/docs)
endforeach()
install(FILES ../docs/speed-map.png DESTINATION share/doc/nasbench/docs)
install(FILES completion.bash RENAME nasbench DESTINATION share/bash-completion/completions)

get_property(plugins GLOBAL PROPERTY nasbench_builtin_plugins)
add_custom_command(OUTPUT nasbench.1.gz
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/man-page.sh ${PROJECT_VERSION}
          ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:nasbench>
  DEPENDS nasbench ${plugins} man-page.sh)
add_custom_target(manual ALL DEPENDS nasbench.1.gz)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/nasbench.1.gz DESTINATION share/man/man1)

set(changelog ${CMAKE_CURRENT_BINARY_DIR}/changelog)
file(WRITE ${changelog} "nasbench ${PROJECT_VERSION}\n\nThe changes are in the git history of the source.\n")
execute_process(COMMAND gzip -9nf ${changelog} COMMAND_ERROR_IS_FATAL ANY)
install(FILES ${changelog}.gz DESTINATION share/doc/nasbench)
install(FILES lintian-overrides RENAME nasbench DESTINATION share/lintian/overrides)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The nasbench project")
set(CPACK_PACKAGE_DESCRIPTION "Compares matrix-less eigenvalue methods, and gives any eigenvalue
or eigenvector of a huge Hermitian Toeplitz matrix.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
    "${CMAKE_CURRENT_SOURCE_DIR}/shlibs;${CMAKE_CURRENT_SOURCE_DIR}/triggers")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gcc, cmake, pkgconf, libmpfr-dev, python3-numpy, octave")
include(CPack)
