cmake_minimum_required(VERSION 3.25)
if(SKBUILD)
    include(cmake/packages.cmake)
    pickscope_name_missing_packages()
endif()

# The version is stated once, in pyproject.toml.
file(STRINGS pyproject.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pyproject.toml)
set(CMAKE_OSX_DEPLOYMENT_TARGET 13.3 CACHE STRING "The oldest macOS whose C++ library prints floats")
project(pickscope VERSION ${version} DESCRIPTION "3D data in which every pixel knows what it is" LANGUAGES C CXX)

option(PICKSCOPE_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(PICKSCOPE_VIEWER "Build the window, which needs GLFW and Dear ImGui" ON)
option(PICKSCOPE_FUZZ "Build only the readers and their fuzzer; use the fuzz preset" OFF)
option(PICKSCOPE_UNITY "Compile sources in batches, which halves a full build" ON)
option(PICKSCOPE_SMALL_BATCHES "Batch by folder, not by layers: a full build is slower, and a rebuild quicker" ${PICKSCOPE_TESTS})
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
# Fusing a multiplication with an addition, as compilers do on Arm, would let rays slip between two triangles.
add_compile_options($<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-ffp-contract=off>)
add_compile_options("$<$<CXX_COMPILER_ID:MSVC>:/utf-8;/bigobj;/Zc:preprocessor>")

include(cmake/fonts.cmake)
include(cmake/helpers.cmake)
include(cmake/shaders.cmake)

find_package(Threads REQUIRED)
include(cmake/dependencies.cmake)
pickscope_dependencies(draco fast_float fmt glm json meshoptimizer pugixml stb tbb uchardet zlib)
if(NOT PICKSCOPE_FUZZ)
    pickscope_dependencies(cli11 glslang inter spirv_tools vulkan_headers volk)
endif()
if(PICKSCOPE_VIEWER AND NOT PICKSCOPE_FUZZ)
    pickscope_dependencies(glfw imgui)
endif()

if(PICKSCOPE_FUZZ)
    add_subdirectory(src)
    add_subdirectory(fuzz)
    return()
endif()

# The Python module is built for pip, and wherever the Python that was named has nanobind. It comes first because Ninja
# starts in this order, and one long compilation at the end would leave the other cores idle.
if(PROJECT_IS_TOP_LEVEL AND EXISTS "${Python_EXECUTABLE}")
    execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(SKBUILD OR nanobind_ROOT)
        add_subdirectory(python)
    endif()
endif()
add_subdirectory(src)

if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
    include(cmake/install.cmake)
endif()

if(PICKSCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(examples)
    add_subdirectory(fuzz)
endif()
