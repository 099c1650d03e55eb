# A project of a user's. It finds an installed Pickscope, or fetches the repository in PICKSCOPE_GIT.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(PICKSCOPE_GIT)
    include(FetchContent)
    FetchContent_Declare(pickscope GIT_REPOSITORY ${PICKSCOPE_GIT} GIT_TAG origin/HEAD)
    FetchContent_MakeAvailable(pickscope)
else()
    find_package(pickscope 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE pickscope::pickscope)
