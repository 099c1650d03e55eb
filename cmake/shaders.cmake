find_program(PICKSCOPE_GLSLC glslc REQUIRED)

# Compiles a GLSL file to a C initialiser list of SPIR-V words, which C++ includes as "spirv/<name>.inc".
# Further arguments are preprocessor definitions.
function(pickscope_shader target source name)
    set(output ${PROJECT_BINARY_DIR}/generated/spirv/${name}.inc)
    list(TRANSFORM ARGN PREPEND -D OUTPUT_VARIABLE definitions)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated/spirv)
    add_custom_command(
        OUTPUT ${output}
        COMMAND ${PICKSCOPE_GLSLC} --target-env=vulkan1.2 -Werror -mfmt=c -I ${PROJECT_SOURCE_DIR}/src ${definitions}
                -MD -MF ${output}.d -o ${output} ${source}
        DEPENDS ${source}
        DEPFILE ${output}.d
        COMMENT "Compiling shader ${name}")
    target_sources(${target} PRIVATE ${output})
    target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/generated)
endfunction()
