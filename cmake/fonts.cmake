# Makes the first of these font files that the system has the string `render::NAME_font`.
function(pickscope_font name)
    find_file(PICKSCOPE_FONT_${name} NAMES ${ARGN} REQUIRED PATHS /usr/share/fonts /usr/local/share/fonts
              $ENV{HOME}/Library/Fonts PATH_SUFFIXES opentype/inter truetype/inter inter rsms-inter-fonts truetype/dejavu
              dejavu-sans-fonts TTF)
    set(source ${PROJECT_BINARY_DIR}/generated/${name}_font_file.cpp)
    if(NOT PICKSCOPE_FONT_${name} STREQUAL embedded_font_${name} OR NOT EXISTS ${source})
        file(READ ${PICKSCOPE_FONT_${name}} hex HEX)
        string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
        file(WRITE ${source} "#include <string_view>\nnamespace pickscope::render {\nstatic const char bytes[] = \"${bytes}\";\n"
                             "extern const std::string_view ${name}_font(bytes, sizeof bytes - 1);\n}\n")
        set(embedded_font_${name} ${PICKSCOPE_FONT_${name}} CACHE INTERNAL "")
    endif()
    target_sources(pickscope PRIVATE ${source})
    set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -w SKIP_PRECOMPILE_HEADERS ON)
endfunction()
