# The viewer's three folders, src/interact, src/ui and src/window, are compiled into one target. Their code runs once a
# frame and leaves the work to the libraries, so optimising it would only slow the build. It is a target apart from the
# library because precompiled headers hold for one set of flags.
add_library(pickscope_viewer OBJECT)
pickscope_optimise(pickscope_viewer 0)
pickscope_warnings(pickscope_viewer)
target_compile_definitions(pickscope_viewer PRIVATE PICKSCOPE_EXPORTS)
target_include_directories(pickscope_viewer PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src
                                                    ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(pickscope_viewer PRIVATE dependency::fmt dependency::glm)
target_sources(pickscope PRIVATE $<TARGET_OBJECTS:pickscope_viewer>)

if(PICKSCOPE_VIEWER)
    target_link_libraries(pickscope_viewer PRIVATE dependency::glfw dependency::imgui dependency::volk)
    target_link_libraries(pickscope PRIVATE dependency::glfw dependency::imgui)
    if(PICKSCOPE_SMALL_BATCHES OR NOT PICKSCOPE_UNITY)
        pickscope_precompile(pickscope_viewer deque thread glm/glm.hpp imgui.h)
    endif()

    # This target is never built. It gives clang-tidy the flags for the one source that only a headless build has.
    add_library(pickscope_no_viewer OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/src/window/no_viewer.cpp)
    target_link_libraries(pickscope_no_viewer PRIVATE pickscope)
    target_include_directories(pickscope_no_viewer PRIVATE ${PROJECT_SOURCE_DIR}/src)
endif()

# Adds the sources of the current folder. Without the viewer it adds only those that are named, which keep the public
# API whole. no_viewer.cpp stands in for the others.
function(pickscope_viewer_sources)
    if(PICKSCOPE_VIEWER)
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
        list(FILTER sources EXCLUDE REGEX "/no_viewer\\.cpp$")
    else()
        list(TRANSFORM ARGN PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE sources)
    endif()
    pickscope_batched_sources(pickscope_viewer ${sources})
endfunction()
