pickscope_folder_sources(pickscope)

pickscope_folder_shaders()
