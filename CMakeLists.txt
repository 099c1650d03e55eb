cmake_minimum_required(VERSION 3.25)
project(pickscope VERSION 0.1.0 DESCRIPTION "3D data in which every pixel knows what it is" LANGUAGES C CXX)

option(PICKSCOPE_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(PICKSCOPE_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/helpers.cmake)
include(cmake/shaders.cmake)

add_subdirectory(src)

if(PICKSCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(examples)
endif()
