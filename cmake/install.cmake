# Installs the command, the headers and a shared library, and makes a Debian package of them with `cpack`.
# The library is shared so that a program which uses it needs none of Pickscope's own dependencies to build.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(pickscope_shared SHARED ${PROJECT_BINARY_DIR}/empty.cpp)
target_link_libraries(pickscope_shared PRIVATE $<BUILD_INTERFACE:$<LINK_LIBRARY:WHOLE_ARCHIVE,pickscope>>)
target_compile_features(pickscope_shared PUBLIC cxx_std_20)
set_target_properties(pickscope_shared PROPERTIES OUTPUT_NAME pickscope EXPORT_NAME pickscope VERSION ${PROJECT_VERSION}
                                                  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
    target_link_options(pickscope_shared PRIVATE LINKER:--version-script=${exports} LINKER:--no-undefined)
    set_property(TARGET pickscope_shared APPEND PROPERTY LINK_DEPENDS ${exports})
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pickscope)
install(TARGETS pickscope_command)
install(TARGETS pickscope_shared EXPORT pickscope INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/pickscope TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(DIRECTORY ${PROJECT_BINARY_DIR}/licences TYPE DOC OPTIONAL)
install(EXPORT pickscope NAMESPACE pickscope:: FILE pickscope-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(pickscope-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pickscope-config-version.cmake DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Pickscope authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libvulkan1, mesa-vulkan-drivers | vulkan-icd") # They are opened at run time.
include(CPack)
