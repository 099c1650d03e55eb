pickscope_folder_sources(pickscope)

find_package(SPIRV-Tools-opt REQUIRED)
target_link_libraries(pickscope PRIVATE SPIRV-Tools-opt)

# volk opens the Vulkan loader at run time, so a machine without one gets an error message, not a link failure.
find_file(PICKSCOPE_VOLK_SOURCE volk.c REQUIRED PATH_SUFFIXES include include/volk)
cmake_path(GET PICKSCOPE_VOLK_SOURCE PARENT_PATH volk_folder)
target_sources(pickscope PRIVATE ${PICKSCOPE_VOLK_SOURCE})
target_include_directories(pickscope SYSTEM PRIVATE ${volk_folder})
target_link_libraries(pickscope PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(${PICKSCOPE_VOLK_SOURCE} TARGET_DIRECTORY pickscope PROPERTIES COMPILE_OPTIONS
                            "-w;-O0;-fvisibility=hidden")
