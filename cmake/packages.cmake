# Someone who runs `pip install git+URL` has no checkout in which to run scripts/setup. Where apt could spare them the
# download and the build of libraries, this says how. It stops nothing.
function(pickscope_name_missing_packages)
    execute_process(COMMAND dpkg-query --show "--showformat=\${db:Status-Status}:\${Package};"
                    OUTPUT_VARIABLE states RESULT_VARIABLE status ERROR_QUIET)
    foreach(list build python)
        file(STRINGS ${CMAKE_CURRENT_SOURCE_DIR}/scripts/packages/${list}.txt packages REGEX "^[a-z]")
        foreach(package ${packages})
            # pip brings its own CMake and Ninja, and uses no compiler cache.
            if(NOT "installed:${package}" IN_LIST states AND NOT package MATCHES "^(ccache|cmake|ninja-build)$")
                string(APPEND missing " ${package}")
            endif()
        endforeach()
    endforeach()
    if(missing AND status EQUAL 0)
        message(NOTICE "\nPickscope needs to download nothing, and builds sooner, after:\n\n"
                       "    sudo apt install${missing}\n")
    endif()
endfunction()
