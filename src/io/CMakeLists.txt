pickscope_folder_sources(pickscope)
target_link_libraries(pickscope PRIVATE dependency::draco dependency::fast_float dependency::json dependency::meshoptimizer
                                        dependency::pugixml dependency::stb dependency::uchardet dependency::zlib)
