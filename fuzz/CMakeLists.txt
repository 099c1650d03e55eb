find_package(fmt REQUIRED)

# Every build of the tests compiles the source, so that it keeps up with the readers. Only the fuzz preset links it.
if(PICKSCOPE_FUZZ)
    add_executable(pickscope_fuzz fuzz.cpp)
    target_link_options(pickscope_fuzz PRIVATE -fsanitize=fuzzer)
else()
    add_library(pickscope_fuzz OBJECT fuzz.cpp)
    target_compile_options(pickscope_fuzz PRIVATE -O0)
endif()
pickscope_warnings(pickscope_fuzz)
target_include_directories(pickscope_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(pickscope_fuzz PRIVATE pickscope::pickscope fmt::fmt)
