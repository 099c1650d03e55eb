pickscope_folder_sources(pickscope)
set_source_files_properties(types.cpp TARGET_DIRECTORY pickscope
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS PICKSCOPE_VERSION="${PROJECT_VERSION}")
