pickscope_folder_sources(pickscope)

# Embree's package accepts no range of versions. The part of it that is used is the same in 3 and 4.
find_package(embree REQUIRED)
target_link_libraries(pickscope PRIVATE embree)

pickscope_folder_shaders()
