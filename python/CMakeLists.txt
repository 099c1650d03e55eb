find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# The package is put together in build/PRESET/python, from where it can be imported without being installed.
set(package ${CMAKE_CURRENT_BINARY_DIR}/pickscope)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(SKBUILD_SABI_VERSION)
    set(stable_abi BACKEND_MODULE nanobind_backend)
endif()
nanobind_add_module(pickscope_module ${stable_abi} NB_DOMAIN pickscope NB_SUPPRESS_WARNINGS NOMINSIZE)
pickscope_batched_sources(pickscope_module ${sources})
pickscope_warnings(pickscope_module)
pickscope_optimise(pickscope_module 1)  # The library does the work.
if(TARGET nanobind-static)
    set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ${PICKSCOPE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endif()
set_target_properties(pickscope_module PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(pickscope_module PRIVATE pickscope::pickscope pickscope_cli)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Other packages in the process bring their own copies of our libraries, so only the entry point is exported.
    file(CONFIGURE OUTPUT exports.map CONTENT "{ global: PyInit_*; local: *; };\n")
    target_link_options(pickscope_module PRIVATE LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map)
endif()

file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pickscope
     pickscope/*.py pickscope/*.js pickscope/py.typed)
foreach(file ${files})
    get_filename_component(folder ${package}/${file} DIRECTORY)
    file(MAKE_DIRECTORY ${folder})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/pickscope/${file} ${package}/${file} SYMBOLIC)
endforeach()

# The stubs are generated from the module, so there is nothing to keep in step.
nanobind_add_stub(pickscope_python MODULE pickscope._core OUTPUT ${package}/_core.pyi INCLUDE_PRIVATE
                  PYTHON_PATH ${CMAKE_CURRENT_BINARY_DIR} DEPENDS pickscope_module)

if(SKBUILD)
    install(TARGETS pickscope_module LIBRARY DESTINATION pickscope COMPONENT python)
    install(FILES ${package}/_core.pyi DESTINATION pickscope COMPONENT python)
    install(DIRECTORY ${PROJECT_BINARY_DIR}/licences DESTINATION pickscope COMPONENT python OPTIONAL)
    if(PICKSCOPE_BUNDLE)  # The folder in which scripts/wheel has put the software driver.
        install(DIRECTORY ${PICKSCOPE_BUNDLE}/ DESTINATION pickscope COMPONENT python)
    endif()
endif()
