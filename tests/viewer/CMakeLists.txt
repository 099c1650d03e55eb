# A process keeps the display of its first window, so the tests that must have none are a program of their own.
pickscope_test_program(viewer_api api_test.cpp)

# These start an X server, and play the user with xdotool.
if(PICKSCOPE_VIEWER AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    find_package(X11 REQUIRED)
    pickscope_test_program(viewer desktop.cpp mouse_test.cpp threads_test.cpp volumes_test.cpp window_test.cpp)
    target_link_libraries(viewer_tests PRIVATE X11::X11)
    set_source_files_properties(desktop.cpp PROPERTIES COMPILE_DEFINITIONS PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
    add_dependencies(viewer_tests pickscope_command example_viewer_ripples)
endif()
