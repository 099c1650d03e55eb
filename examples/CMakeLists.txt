# Each source file is a program that sees only the public API, and a test: mesh.cpp becomes bin/example_mesh.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
    cmake_path(GET source STEM name)
    add_executable(example_${name} ${source})
    pickscope_warnings(example_${name})
    target_compile_options(example_${name} PRIVATE -O0)
    target_link_libraries(example_${name} PRIVATE pickscope::pickscope)
    # One that opens a window waits for a user, whom tests/viewer plays. One with a reference picture is run by pytest.
    if(NOT name MATCHES "^viewer_" AND NOT EXISTS ${PROJECT_SOURCE_DIR}/tests/examples/${name}.png)
        pickscope_test(example_${name} example_${name})
    endif()
endforeach()
