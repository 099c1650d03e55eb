pickscope_folder_sources(pickscope)

# Vulkan is opened at run time, and volk points to its functions. So a machine without it gets an error message.
target_link_libraries(pickscope PRIVATE dependency::spirv_tools dependency::volk)
