pickscope_folder_sources(pickscope)
target_link_libraries(pickscope PRIVATE dependency::tbb ${CMAKE_DL_LIBS})

if(WIN32)
    # The macros of <windows.h> would spoil the other sources of a batch.
    set_source_files_properties(os/windows.cpp TARGET_DIRECTORY pickscope PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
else()
    find_package(Iconv REQUIRED)
    target_link_libraries(pickscope PRIVATE Iconv::Iconv)
endif()
