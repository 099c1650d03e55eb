# Turns on the project's warnings for a target. Designated initialisers leave fields out on purpose.
function(pickscope_warnings target)
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
                                                 $<$<BOOL:${PICKSCOPE_WERROR}>:-Werror>)
    endif()
endfunction()

# Adds every source file in the current folder and below to a target, so that a new file needs no line here.
function(pickscope_folder_sources target)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    target_sources(${target} PRIVATE ${sources})
endfunction()

# Precompiles the outside headers that most sources include, and any further ones given. Parsing them is half of the
# time of a build.
function(pickscope_precompile target)
    set(headers algorithm array atomic bit chrono cmath cstring filesystem functional map memory mutex numbers numeric
                optional set span string unordered_map vector fmt/core.h ${ARGN})
    list(TRANSFORM headers REPLACE "(.+)" "$<$<COMPILE_LANGUAGE:CXX>:<\\1$<ANGLE-R>>")
    target_precompile_headers(${target} PRIVATE ${headers})
endfunction()
