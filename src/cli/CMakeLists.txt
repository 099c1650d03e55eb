# The command is a library, so that the Python package can run it too. It sees only the public API.
add_library(pickscope_cli STATIC)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
pickscope_batched_sources(pickscope_cli ${sources})
pickscope_warnings(pickscope_cli)
target_include_directories(pickscope_cli PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(pickscope_cli PRIVATE pickscope::pickscope dependency::fmt dependency::cli11 dependency::fast_float)

# The library does the command's work. Parsing arguments takes no time at all, but optimising CLI11 does.
pickscope_optimise(pickscope_cli 0)

add_executable(pickscope_command main.cpp)
pickscope_warnings(pickscope_command)
set_target_properties(pickscope_command PROPERTIES OUTPUT_NAME pickscope)
target_link_libraries(pickscope_command PRIVATE pickscope_cli)

# The manifest has Windows pass arguments and the environment in UTF-8. Only Microsoft's linker reads it directly.
if(MSVC)
    target_sources(pickscope_command PRIVATE pickscope.manifest)
elseif(WIN32)
    enable_language(RC)
    target_sources(pickscope_command PRIVATE pickscope.rc)
endif()
