pickscope_viewer_sources(no_viewer.cpp show.cpp)
