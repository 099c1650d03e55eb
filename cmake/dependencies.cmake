# Provides each library of dependencies.json as the target `dependency::NAME`: the system's if that is new enough, and
# otherwise the pinned release, which is downloaded, checked against its hash and linked statically.
#
# An entry says how the system's is found: by `cmake_package` and `cmake_target`, or by `pkg_config`. With neither,
# recipes.cmake has a function `pickscope_find_NAME`. It also has `pickscope_build_NAME` for every entry.
set(PICKSCOPE_PINNED "" CACHE STRING "Dependencies to build even if the system has them. ALL is all but glslang, a tool")
set(PICKSCOPE_SOURCES "" CACHE PATH "A folder whose subfolders hold dependencies' sources, in place of downloads")

include(FetchContent)
find_package(PkgConfig QUIET)
include(${CMAKE_CURRENT_LIST_DIR}/recipes.cmake)
if(NOT DEFINED pickscope_dependency_list)
    file(READ ${CMAKE_CURRENT_LIST_DIR}/dependencies.json pickscope_dependency_list)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/dependencies.json)
endif()

# Sets a variable for each of some fields of an entry. It is false where the entry has none.
macro(pickscope_read_entry name)
    foreach(field ${ARGN})
        string(JSON ${field} ERROR_VARIABLE absent GET "${pickscope_dependency_list}" ${name} ${field})
    endforeach()
endmacro()

# Sets `source` to the folder of the pinned release, and puts its licence into the build's folder of licences.
function(pickscope_fetch name)
    pickscope_read_entry(${name} pinned url sha256 licence licence_file)
    if(PICKSCOPE_SOURCES AND IS_DIRECTORY ${PICKSCOPE_SOURCES}/${name})
        set(source ${PICKSCOPE_SOURCES}/${name})
    else()
        message(NOTICE "Pickscope will build ${name} ${pinned}, from ${url}")
        # The recipe decides whether the release's own CMakeLists.txt runs.
        FetchContent_Declare(pickscope_${name} URL ${url} URL_HASH SHA256=${sha256} SOURCE_SUBDIR none)
        FetchContent_MakeAvailable(pickscope_${name})
        set(source ${pickscope_${name}_SOURCE_DIR})
    endif()
    file(READ ${source}/${licence_file} text)
    file(WRITE ${PROJECT_BINARY_DIR}/licences/${name}.txt "${name} (${licence}). Its source is at ${url}\n\n${text}")
    set(source ${source} PARENT_SCOPE)
endfunction()

# Makes the target stand for the system's library and sets `found`, if that is new enough. One that is too old is
# never loaded, since its targets' names would clash with those of the pinned release.
function(pickscope_find name)
    pickscope_read_entry(${name} lowest cmake_package cmake_target pkg_config)
    if(cmake_package)
        # Asking for a version that none has lists the versions there are, and loads nothing.
        find_package(${cmake_package} 99999 EXACT CONFIG QUIET)
        foreach(version config IN ZIP_LISTS ${cmake_package}_CONSIDERED_VERSIONS ${cmake_package}_CONSIDERED_CONFIGS)
            if(NOT found AND version MATCHES "^[0-9.]+$" AND version VERSION_GREATER_EQUAL lowest)
                cmake_path(GET config PARENT_PATH ${cmake_package}_DIR)
                find_package(${cmake_package} CONFIG REQUIRED)
                target_link_libraries(pickscope_${name} INTERFACE ${cmake_target})
                set(found TRUE)
            endif()
        endforeach()
    elseif(pkg_config AND PKG_CONFIG_FOUND)
        pkg_check_modules(pickscope_${name} QUIET IMPORTED_TARGET ${pkg_config}>=${lowest})
        if(pickscope_${name}_FOUND)
            target_link_libraries(pickscope_${name} INTERFACE PkgConfig::pickscope_${name})
            set(found TRUE)
        endif()
    elseif(NOT pkg_config)
        cmake_language(CALL pickscope_find_${name} ${lowest})
    endif()
    set(found ${found} PARENT_SCOPE)
endfunction()

function(pickscope_dependencies)
    foreach(name ${ARGN})
        add_library(pickscope_${name} INTERFACE)
        add_library(dependency::${name} ALIAS pickscope_${name})
        set(found FALSE)
        if(NOT (name IN_LIST PICKSCOPE_PINNED OR ("ALL" IN_LIST PICKSCOPE_PINNED AND NOT name STREQUAL "glslang")))
            pickscope_find(${name})
        endif()
        if(NOT found)
            pickscope_fetch(${name})
            cmake_language(CALL pickscope_build_${name} pickscope_${name} ${source})
        endif()
    endforeach()
endfunction()
