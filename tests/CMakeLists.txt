find_package(GTest REQUIRED)

# Runs a program as a test, in a scratch directory. A message from Vulkan's validation layers fails it, and so
# does a skipped case.
function(pickscope_test name target)
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/scratch)
    add_test(NAME ${name} COMMAND ${target} WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/scratch)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT PICKSCOPE_VALIDATE=1
                                            FAIL_REGULAR_EXPRESSION "pickscope: validation:;  SKIPPED ")
endfunction()

# Tests are compiled without optimisation, which halves their build time; the library under test is optimised.
function(pickscope_test_settings target)
    pickscope_warnings(${target})
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
    target_compile_options(${target} PRIVATE -O0)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(${target} PRIVATE pickscope::pickscope GTest::gtest dependency::fmt dependency::glm dependency::volk)
endfunction()

# It holds only the precompiled headers that the test programs share.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(test_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
pickscope_test_settings(test_headers)
pickscope_precompile(test_headers glm/glm.hpp gtest/gtest.h random)

add_library(test_support STATIC)
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
target_sources(test_support PRIVATE ${support_sources})
pickscope_test_settings(test_support)
target_compile_options(test_support PRIVATE -O1)

# Builds NAME_tests from the sources that follow.
function(pickscope_test_program name)
    add_executable(${name}_tests ${ARGN})
    pickscope_test_settings(${name}_tests)
    target_link_libraries(${name}_tests PRIVATE test_support)
    target_precompile_headers(${name}_tests REUSE_FROM test_headers)
    pickscope_test(${name} ${name}_tests)
endfunction()

foreach(folder geometry scene memory io gpu render pick)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    pickscope_test_program(${folder} ${sources})
endforeach()

# The longest program runs in two halves, so that no core waits for it.
pickscope_test(pick_second_half pick_tests)
set_property(TEST pick APPEND PROPERTY ENVIRONMENT GTEST_TOTAL_SHARDS=2 GTEST_SHARD_INDEX=0)
set_property(TEST pick_second_half APPEND PROPERTY ENVIRONMENT GTEST_TOTAL_SHARDS=2 GTEST_SHARD_INDEX=1)

add_subdirectory(viewer)

# Builds the command and the tests that take seconds, and runs them. It is what other platforms are checked with.
add_custom_target(quick_tests COMMAND ${CMAKE_CTEST_COMMAND} --tests-regex "^(geometry|scene|memory|io|gpu|viewer)$"
                                      --parallel 2 --output-on-failure --no-tests=error USES_TERMINAL VERBATIM)
add_dependencies(quick_tests pickscope_command geometry_tests scene_tests memory_tests io_tests gpu_tests viewer_tests)

# scripts/check-drivers runs this with AMD's compiler.
if(PICKSCOPE_VIEWER)
    add_executable(compile_shaders drivers/compile_shaders.cpp)
    pickscope_test_settings(compile_shaders)
    target_precompile_headers(compile_shaders REUSE_FROM test_headers)
endif()

# test_install.py builds this against the installed library. Here it is compiled for the warnings and the linter.
add_library(test_consumer OBJECT install/consumer/main.cpp)
pickscope_test_settings(test_consumer)
