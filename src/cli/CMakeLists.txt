find_package(CLI11 REQUIRED)

# The command is a library, so that the Python package can run it too. It sees only the public API.
add_library(pickscope_cli STATIC)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
pickscope_batched_sources(pickscope_cli ${sources})
pickscope_warnings(pickscope_cli)
target_include_directories(pickscope_cli PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(pickscope_cli PRIVATE pickscope::pickscope fmt::fmt CLI11::CLI11)

# The library does the command's work. Parsing arguments takes no time at all, but optimising CLI11 does.
target_compile_options(pickscope_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(pickscope_command main.cpp)
pickscope_warnings(pickscope_command)
set_target_properties(pickscope_command PROPERTIES OUTPUT_NAME pickscope)
target_link_libraries(pickscope_command PRIVATE pickscope_cli)
