# Compiles a GLSL file of the current folder for the library. C++ includes "spirv/cull_comp.inc" to get cull.comp as the
# array `cull_comp`. Each further argument gives a variant instead: TO_MARKS defines that macro and is
# `cull_comp_to_marks`.
function(pickscope_shader source)
    cmake_path(GET source FILENAME file)
    string(REPLACE "." "_" stem ${file})
    set(variants ${ARGN})
    if(NOT variants)
        set(variants ONLY)
    endif()
    foreach(variant ${variants})
        string(TOLOWER ${stem}_${variant} name)
        string(REGEX REPLACE "_only$" "" name ${name})
        set(base ${PROJECT_BINARY_DIR}/generated/spirv/${name})
        file(CONFIGURE OUTPUT ${base}.inc CONTENT "constexpr std::uint32_t ${name}[] = {\n#include \"${name}.words\"\n};\n")
        add_custom_command(
            OUTPUT ${base}.words
            COMMAND pickscope_shader_compiler --quiet --target-env vulkan1.2 -x -D${variant}
                    -I${PROJECT_SOURCE_DIR}/src -I${PROJECT_SOURCE_DIR}/include
                    --depfile ${base}.d -o ${base}.words ${CMAKE_CURRENT_SOURCE_DIR}/${source}
            DEPENDS ${source}
            DEPFILE ${base}.d
            COMMENT "Compiling shader ${name}")
        list(APPEND shader_outputs ${base}.words)
    endforeach()
    set(shader_outputs ${shader_outputs} PARENT_SCOPE)
endfunction()

# Compiles every shader in and below the current folder, but for those after EXCEPT, which were listed with variants.
function(pickscope_folder_shaders)
    cmake_parse_arguments(PARSE_ARGV 0 arg "" "" EXCEPT)
    file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.comp *.vert *.frag)
    foreach(source ${sources})
        if(NOT source IN_LIST arg_EXCEPT)
            pickscope_shader(${source})
        endif()
    endforeach()
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
    add_custom_target(pickscope_${folder}_shaders DEPENDS ${shader_outputs})
    add_dependencies(pickscope pickscope_${folder}_shaders)
    target_include_directories(pickscope PRIVATE ${PROJECT_BINARY_DIR}/generated)
endfunction()
