# How each library of dependencies.json is built. `pickscope_build_NAME(target source)` makes an interface target stand
# for the release in a folder. A library that is a handful of sources is compiled from here, which also works with
# versions of CMake that refuse its own old CMakeLists.txt.

function(pickscope_use_headers target folder)
    target_include_directories(${target} SYSTEM INTERFACE ${folder})
endfunction()

# Compiles the files that match some patterns into the static library TARGET_built, whose headers are in a folder.
function(pickscope_use_sources target folder)
    file(GLOB sources ${ARGN})
    add_library(${target}_built STATIC EXCLUDE_FROM_ALL ${sources})
    target_include_directories(${target}_built SYSTEM PUBLIC ${folder})
    target_compile_options(${target}_built PRIVATE -w)
    target_link_libraries(${target} INTERFACE ${target}_built)
endfunction()

# Runs a release's own CMakeLists.txt, in which the caller's variables act as options. Nothing of it is installed.
function(pickscope_use_project target source library)
    set(CMAKE_POLICY_DEFAULT_CMP0063 NEW)  # Its symbols are hidden too.
    set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
    set(CMAKE_POLICY_DEFAULT_CMP0126 NEW)
    set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
    set(BUILD_SHARED_LIBS OFF)
    add_subdirectory(${source} ${PROJECT_BINARY_DIR}/dependencies/${target} EXCLUDE_FROM_ALL SYSTEM)
    target_link_libraries(${target} INTERFACE ${library})
endfunction()

function(pickscope_build_cli11 target source)
    pickscope_use_headers(${target} ${source}/include)
endfunction()

# Only the decoder, which is half of the library.
function(pickscope_build_draco target source)
    set(code ${source}/src/draco)
    file(GLOB_RECURSE sources ${code}/attributes/*.cc ${code}/compression/*.cc ${code}/core/*.cc ${code}/mesh/*.cc
         ${code}/metadata/*.cc ${code}/point_cloud/*.cc)
    list(FILTER sources EXCLUDE REGEX "(_test[a-z_]*|encode|_encoder[a-z_]*|_encoding|_builder|_cleanup|_stripifier)\\.cc$")
    pickscope_use_sources(${target} ${source}/src ${sources} ${code}/core/encoder_buffer.cc)

    set(features ATTRIBUTE_INDICES_DEDUPLICATION ATTRIBUTE_VALUES_DEDUPLICATION BACKWARDS_COMPATIBILITY MESH_COMPRESSION
                 NORMAL_ENCODING POINT_CLOUD_COMPRESSION PREDICTIVE_EDGEBREAKER STANDARD_EDGEBREAKER)
    list(TRANSFORM features REPLACE "(.+)" "#define DRACO_\\1_SUPPORTED\n")
    # New C++ libraries no longer bring these headers in with others.
    string(JOIN "" header "#include <algorithm>\n#include <cstdint>\n" ${features})
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/dependencies/draco/draco/draco_features.h CONTENT "${header}")
    target_include_directories(${target}_built SYSTEM PUBLIC ${PROJECT_BINARY_DIR}/dependencies/draco)
endfunction()

function(pickscope_build_fast_float target source)
    pickscope_use_headers(${target} ${source}/include)
endfunction()

function(pickscope_build_fmt target source)
    pickscope_use_sources(${target} ${source}/include ${source}/src/format.cc)
    # From version 20 on, Clang refuses this release's checks of format strings at compile time.
    target_compile_definitions(${target}_built PUBLIC $<$<CXX_COMPILER_ID:Clang,AppleClang>:FMT_CONSTEVAL=>)
endfunction()

# This release loads X11 only when a window opens. Wayland desktops show its windows through XWayland.
function(pickscope_build_glfw target source)
    set(GLFW_INSTALL OFF)
    set(GLFW_BUILD_DOCS OFF)
    set(GLFW_BUILD_WAYLAND OFF)
    if(UNIX AND NOT APPLE)
        find_package(X11 QUIET)
        if(NOT (X11_Xrandr_INCLUDE_PATH AND X11_Xinerama_INCLUDE_PATH AND X11_Xcursor_INCLUDE_PATH AND X11_Xi_INCLUDE_PATH))
            message(NOTICE "Pickscope will open no windows, since the headers of X11, Xrandr, Xinerama, Xcursor or Xi "
                           "are missing (Debian and Ubuntu: `apt install xorg-dev`). All else will work.")
            set(GLFW_BUILD_X11 OFF)
            target_compile_definitions(${target} INTERFACE PICKSCOPE_NO_X11)
        endif()
    endif()
    pickscope_use_project(${target} ${source} glfw)
endfunction()

function(pickscope_build_glm target source)
    pickscope_use_headers(${target} ${source})
endfunction()

# The shader compiler runs during the build, so a cross-build needs the build machine's own.
function(pickscope_find_glslang lowest)
    find_program(PICKSCOPE_GLSLANG NAMES glslang glslangValidator)
    if(PICKSCOPE_GLSLANG)
        execute_process(COMMAND ${PICKSCOPE_GLSLANG} --version OUTPUT_VARIABLE report)
    endif()
    if(report MATCHES "Version: [0-9]+:([0-9.]+)" AND CMAKE_MATCH_1 VERSION_GREATER_EQUAL lowest)
        add_executable(pickscope_shader_compiler IMPORTED GLOBAL)
        set_target_properties(pickscope_shader_compiler PROPERTIES IMPORTED_LOCATION ${PICKSCOPE_GLSLANG})
        set(found TRUE PARENT_SCOPE)
    endif()
endfunction()

function(pickscope_build_glslang target source)
    if(CMAKE_CROSSCOMPILING)
        message(FATAL_ERROR "A cross-build needs glslang on the build machine (Debian and Ubuntu: glslang-tools).")
    endif()
    foreach(option BUILD_EXTERNAL ENABLE_HLSL ENABLE_OPT ENABLE_SPVREMAPPER GLSLANG_ENABLE_INSTALL GLSLANG_TESTS)
        set(${option} OFF)
    endforeach()
    set(CMAKE_CXX_FLAGS_RELEASE -DNDEBUG)  # Optimising it takes far longer than it runs.
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/dependencies)
    pickscope_use_project(${target} ${source} "")
    add_executable(pickscope_shader_compiler ALIAS glslang-standalone)
endfunction()

function(pickscope_build_imgui target source)
    pickscope_use_sources(${target} ${source} ${source}/imgui*.cpp ${source}/misc/cpp/imgui_stdlib.cpp)
    pickscope_use_headers(${target} ${source}/misc/cpp)
endfunction()

# The target's properties REGULAR and BOLD name the two font files.
function(pickscope_find_inter lowest)
    set(places PATHS /usr/share/fonts /usr/local/share/fonts $ENV{HOME}/Library/Fonts NO_CMAKE_FIND_ROOT_PATH
               PATH_SUFFIXES opentype/inter truetype/inter inter rsms-inter-fonts)
    find_file(PICKSCOPE_FONT_regular NAMES Inter-Regular.otf Inter-Regular.ttf ${places})
    find_file(PICKSCOPE_FONT_bold NAMES Inter-SemiBold.otf Inter-SemiBold.ttf ${places})
    if(PICKSCOPE_FONT_regular AND PICKSCOPE_FONT_bold)
        set_target_properties(pickscope_inter PROPERTIES REGULAR ${PICKSCOPE_FONT_regular} BOLD ${PICKSCOPE_FONT_bold})
        set(found TRUE PARENT_SCOPE)
    endif()
endfunction()

function(pickscope_build_inter target source)
    set(fonts ${source}/extras/otf)
    set_target_properties(${target} PROPERTIES REGULAR ${fonts}/Inter-Regular.otf BOLD ${fonts}/Inter-SemiBold.otf)
endfunction()

function(pickscope_build_json target source)
    pickscope_use_headers(${target} ${source}/include)
endfunction()

function(pickscope_build_meshoptimizer target source)
    pickscope_use_sources(${target} ${source}/src ${source}/src/*.cpp)
endfunction()

function(pickscope_build_pugixml target source)
    pickscope_use_sources(${target} ${source}/src ${source}/src/pugixml.cpp)
endfunction()

# Its build runs Python, and reads SPIRV-Headers of the same release.
function(pickscope_build_spirv_tools target tools)
    pickscope_fetch(spirv_headers)
    set(SPIRV-Headers_SOURCE_DIR ${source})
    set(SPIRV_SKIP_EXECUTABLES ON)
    set(SPIRV_WERROR OFF)
    set(SKIP_SPIRV_TOOLS_INSTALL ON)
    pickscope_use_project(${target} ${tools} SPIRV-Tools-opt)

    # These lines shorten its build, which is half of one that pins everything.
    target_precompile_headers(SPIRV-Tools-opt PRIVATE ${tools}/source/opt/pass.h)
    target_precompile_headers(SPIRV-Tools-static PRIVATE ${tools}/source/val/validation_state.h)
    pickscope_optimise(SPIRV-Tools-opt 1)
    pickscope_optimise(SPIRV-Tools-static 1)
endfunction()

function(pickscope_build_stb target source)
    set(file ${PROJECT_BINARY_DIR}/dependencies/stb.c)
    file(CONFIGURE OUTPUT ${file} CONTENT [[
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb_image.h>
#include <stb_image_write.h>
#include <stb_truetype.h>
]])
    pickscope_use_sources(${target} ${source} ${file})
endfunction()

function(pickscope_build_tbb target source)
    foreach(option TBB_ENABLE_IPO TBB_FILE_TRIM TBB_INSTALL TBB_STRICT TBB_TEST TBBMALLOC_BUILD)
        set(${option} OFF)
    endforeach()
    set(TBB_DISABLE_HWLOC_AUTOMATIC_SEARCH ON)
    pickscope_use_project(${target} ${source} TBB::tbb)
    if(MINGW)
        target_compile_options(tbb PRIVATE -fno-stack-clash-protection)  # It crashes GCC 12.
        target_link_libraries(${target} INTERFACE ssp)  # Its other stack checks call this.
    endif()
endfunction()

function(pickscope_build_uchardet target source)
    pickscope_use_sources(${target} ${source}/src ${source}/src/*.cpp ${source}/src/LangModels/*.cpp)
endfunction()

# volk is always compiled here, so that its symbols are hidden. Its version is the last part of Vulkan's.
function(pickscope_find_volk lowest)
    find_file(PICKSCOPE_VOLK_SOURCE volk.c PATH_SUFFIXES include include/volk)
    if(PICKSCOPE_VOLK_SOURCE)
        cmake_path(GET PICKSCOPE_VOLK_SOURCE PARENT_PATH folder)
        file(STRINGS ${folder}/volk.h line REGEX "define VOLK_HEADER_VERSION")
    endif()
    if(line MATCHES "[0-9]+" AND CMAKE_MATCH_0 GREATER_EQUAL lowest)
        pickscope_build_volk(pickscope_volk ${folder})
        set(found TRUE PARENT_SCOPE)
    endif()
endfunction()

function(pickscope_build_volk target source)
    pickscope_use_sources(${target} ${source} ${source}/volk.c)
    target_link_libraries(${target}_built PUBLIC dependency::vulkan_headers ${CMAKE_DL_LIBS})
    pickscope_optimise(${target}_built 0)
endfunction()

function(pickscope_build_vulkan_headers target source)
    pickscope_use_headers(${target} ${source}/include)
endfunction()

function(pickscope_build_zlib target source)
    pickscope_use_sources(${target} ${source} ${source}/[a-fh-z]*.c)  # All but gz*.c, which open files.
endfunction()
