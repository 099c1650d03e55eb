cmake_minimum_required(VERSION 3.25)
if(SKBUILD)
    include(cmake/packages.cmake)
    pickscope_name_missing_packages()
endif()

# The version is stated once, in pyproject.toml.
file(STRINGS pyproject.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pyproject.toml)
project(pickscope VERSION ${version} DESCRIPTION "3D data in which every pixel knows what it is" LANGUAGES C CXX)

option(PICKSCOPE_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(PICKSCOPE_VIEWER "Build the window, which needs GLFW and Dear ImGui" ON)
option(PICKSCOPE_FUZZ "Build only the readers and their fuzzer; use the fuzz preset" OFF)
option(PICKSCOPE_UNITY "Compile the sources of a folder together, which halves a full build" ON)
option(PICKSCOPE_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# GCC collects its garbage from 128 MB on, which a unity batch soon passes. Waiting for longer saves 5% of the build.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:--param=ggc-min-heapsize=524288>)

include(cmake/fonts.cmake)
include(cmake/helpers.cmake)
include(cmake/shaders.cmake)

add_subdirectory(src)
if(PICKSCOPE_FUZZ)
    add_subdirectory(fuzz)
    return()
endif()

# The Python module is built for pip, and wherever the Python that was named has nanobind.
if(PROJECT_IS_TOP_LEVEL AND EXISTS "${Python_EXECUTABLE}")
    execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(SKBUILD OR nanobind_ROOT)
        add_subdirectory(python)
    endif()
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
    include(cmake/install.cmake)
endif()

if(PICKSCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(examples)
    add_subdirectory(fuzz)
endif()
