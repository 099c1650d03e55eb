target_sources(pickscope PRIVATE panel.cpp state.cpp viewer.cpp)
if(NOT PICKSCOPE_VIEWER)
    set_source_files_properties(viewer.cpp TARGET_DIRECTORY pickscope PROPERTIES COMPILE_DEFINITIONS PICKSCOPE_HEADLESS)
    return()
endif()

find_package(glfw3 3.3 REQUIRED)
find_path(PICKSCOPE_IMGUI_INCLUDE_DIR imgui_internal.h PATH_SUFFIXES imgui REQUIRED)
find_library(PICKSCOPE_IMGUI_LIBRARY imgui REQUIRED)

# This code runs once a frame and leaves the work to the libraries, so optimising it would only slow the build. It is a
# target of its own because precompiled headers hold for one set of flags.
add_library(pickscope_window OBJECT)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/viewer/(panel|state|viewer)\\.cpp$")
pickscope_batched_sources(pickscope_window ${sources})
target_compile_options(pickscope_window PRIVATE -O0)
pickscope_warnings(pickscope_window)
pickscope_precompile(pickscope_window deque thread glm/glm.hpp imgui.h)
target_include_directories(pickscope_window PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src
                                                    ${PROJECT_BINARY_DIR}/generated)
cmake_path(GET PICKSCOPE_VOLK_SOURCE PARENT_PATH volk_folder)
target_include_directories(pickscope_window SYSTEM PRIVATE ${PICKSCOPE_IMGUI_INCLUDE_DIR} ${volk_folder})
target_link_libraries(pickscope_window PRIVATE fmt::fmt glm::glm glfw)
pickscope_folder_shaders()
add_dependencies(pickscope_window pickscope_viewer_shaders)

target_sources(pickscope PRIVATE $<TARGET_OBJECTS:pickscope_window>)
target_link_libraries(pickscope PRIVATE glfw ${PICKSCOPE_IMGUI_LIBRARY} ${STB_LIBRARY})
