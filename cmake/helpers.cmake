# Turns on the project's warnings for a target. Designated initialisers leave fields out on purpose.
function(pickscope_warnings target)
    if(NOT PICKSCOPE_TESTS AND NOT PICKSCOPE_WERROR)
        # A build that is only installed spares the time of warnings, and of checking format strings as it compiles.
        target_compile_options(${target} PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-w;-DFMT_CONSTEVAL=>")
    elseif(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
                                                 $<$<BOOL:${PICKSCOPE_WERROR}>:-Werror>)
    endif()
endfunction()

# Optimises a target less than the rest, at level 0 or 1, because that builds sooner.
function(pickscope_optimise target level)
    if(level EQUAL 0 AND NOT MSVC)
        target_compile_options(${target} PRIVATE -O0)
    elseif(NOT MSVC)
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
endfunction()

# Adds layers whose sources share one unity batch, unless batches are small.
function(pickscope_layers)
    list(JOIN ARGN _ large_batch)
    foreach(layer ${ARGN})
        add_subdirectory(${layer})
    endforeach()
endfunction()

# Sets `batch` to the name of a source's unity batch. With small batches that is the source's own folder, but one with
# few sources joins its parent's.
function(pickscope_batch_of source)
    if(NOT PICKSCOPE_SMALL_BATCHES)
        set(batch all_${large_batch} PARENT_SCOPE)
        return()
    endif()
    cmake_path(GET source PARENT_PATH folder)
    while(NOT folder STREQUAL CMAKE_CURRENT_SOURCE_DIR)
        file(GLOB_RECURSE neighbours ${folder}/*.cpp)
        list(LENGTH neighbours count)
        if(count GREATER 3)
            break()
        endif()
        cmake_path(GET folder PARENT_PATH folder)
    endwhile()
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} name)
    set(batch ${name} PARENT_SCOPE)
endfunction()

# Compiles a target's sources in unity batches, so that headers are parsed and templates instantiated once a batch. So
# names in anonymous namespaces must differ within a batch. A source with flags of its own is compiled alone.
function(pickscope_batched_sources target)
    target_sources(${target} PRIVATE ${ARGN})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${PICKSCOPE_UNITY} UNITY_BUILD_MODE GROUP)
    # GCC takes a batched source for a header, and so warns of members whose type is in an anonymous namespace.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
    foreach(source ${ARGN})
        pickscope_batch_of(${source})
        set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${batch})
    endforeach()
endfunction()

# Adds every source file in the current folder and below to a target, so that a new file needs no line here.
function(pickscope_folder_sources target)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    pickscope_batched_sources(${target} ${sources})
endfunction()

# Precompiles the outside headers that most sources include, and any further ones given. It pays for a target of three
# or more batches.
function(pickscope_precompile target)
    set(headers algorithm array atomic bit chrono cmath cstring filesystem functional map memory mutex numbers numeric
                optional set span string unordered_map vector fmt/core.h ${ARGN})
    list(TRANSFORM headers REPLACE "(.+)" "$<$<COMPILE_LANGUAGE:CXX>:<\\1$<ANGLE-R>>")
    target_precompile_headers(${target} PRIVATE ${headers})
endfunction()
