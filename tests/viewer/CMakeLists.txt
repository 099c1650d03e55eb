if(NOT PICKSCOPE_VIEWER OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
    pickscope_test_program(viewer api_test.cpp)
    return()
endif()

# Both programs have the user, and the tests that hold in every front end.
add_library(viewer_user OBJECT user.cpp front_end_test.cpp)
pickscope_test_settings(viewer_user)
target_precompile_headers(viewer_user REUSE_FROM test_headers)

# These send events, and have no display. A process keeps the display of its first window, so they are a program apart.
pickscope_test_program(viewer api_test.cpp embedded_test.cpp embedded_user.cpp panels_test.cpp threads_test.cpp
                       tools_test.cpp volumes_test.cpp)
target_link_libraries(viewer_tests PRIVATE viewer_user dependency::glfw)

# These start an X server, and play the user with xdotool.
find_package(X11 REQUIRED)
pickscope_test_program(window desktop.cpp window_test.cpp)
target_link_libraries(window_tests PRIVATE viewer_user X11::X11)
set_source_files_properties(desktop.cpp PROPERTIES COMPILE_DEFINITIONS PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
add_dependencies(window_tests pickscope_command example_viewer_ripples)
