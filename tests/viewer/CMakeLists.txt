function(viewer_test name)
    add_executable(${name}_tests ${ARGN})
    pickscope_test_settings(${name}_tests)
    target_link_libraries(${name}_tests PRIVATE test_support)
    target_precompile_headers(${name}_tests REUSE_FROM test_headers)
    pickscope_test(${name} ${name}_tests)
endfunction()

# A process keeps the display of its first window, so the tests that must have none are a program of their own.
viewer_test(viewer_api api_test.cpp)

# These start an X server, and play the user with xdotool.
if(PICKSCOPE_VIEWER AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    find_package(X11 REQUIRED)
    viewer_test(viewer desktop.cpp mouse_test.cpp volumes_test.cpp window_test.cpp)
    target_link_libraries(viewer_tests PRIVATE X11::X11)
    set_source_files_properties(desktop.cpp PROPERTIES COMPILE_DEFINITIONS PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
    add_dependencies(viewer_tests pickscope_command example_viewer_ripples)
endif()
