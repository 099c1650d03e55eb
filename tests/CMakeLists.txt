find_package(GTest REQUIRED)

# Tests are compiled without optimisation, which halves their build time; the library under test is optimised.
function(pickscope_test_settings target)
    pickscope_warnings(${target})
    target_compile_options(${target} PRIVATE -O0)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
    target_link_libraries(${target} PRIVATE pickscope::pickscope GTest::gtest fmt::fmt glm::glm)
endfunction()

find_package(fmt REQUIRED)
find_package(glm REQUIRED)

add_library(test_support STATIC)
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
target_sources(test_support PRIVATE ${support_sources})
pickscope_test_settings(test_support)
target_compile_options(test_support PRIVATE -O1)

# One program for each folder: tests/scene becomes scene_tests.
foreach(folder geometry scene io gpu render pick)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(sources)
        add_executable(${folder}_tests ${sources})
        pickscope_test_settings(${folder}_tests)
        target_link_libraries(${folder}_tests PRIVATE test_support)
        add_test(NAME ${folder} COMMAND ${folder}_tests)
    endif()
endforeach()
