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
