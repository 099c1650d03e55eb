pickscope_folder_sources(pickscope)

pickscope_shader(raster/small.comp TO_BUFFER TO_MARKS)
pickscope_shader(raster/large.frag TO_BUFFER TO_MARKS TO_ATTACHMENTS)
pickscope_folder_shaders(EXCEPT raster/small.comp raster/large.frag)
