pickscope_viewer_sources(events.cpp loader.cpp messages.cpp state.cpp user_panel.cpp)
