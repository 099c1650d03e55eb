find_package(draco REQUIRED)
find_package(FastFloat REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(ZLIB REQUIRED)
find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
find_library(STB_LIBRARY stb REQUIRED)

pickscope_folder_sources(pickscope)
target_include_directories(pickscope SYSTEM PRIVATE ${STB_INCLUDE_DIR})
target_link_libraries(pickscope PRIVATE $<BUILD_INTERFACE:FastFloat::fast_float>
                                        $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> pugixml::pugixml ZLIB::ZLIB ${STB_LIBRARY})
target_link_libraries(pickscope PRIVATE draco::draco meshoptimizer::meshoptimizer)
