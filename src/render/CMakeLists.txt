pickscope_folder_sources(pickscope)

pickscope_shader(raster/small.comp TO_BUFFER TO_MARKS)
pickscope_shader(raster/large.frag TO_BUFFER TO_MARKS TO_ATTACHMENTS)
pickscope_shader(shade/shade.comp ONLY WITH_SAMPLERS)
pickscope_folder_shaders(EXCEPT raster/small.comp raster/large.frag shade/shade.comp)

pickscope_font(regular)
pickscope_font(bold)
