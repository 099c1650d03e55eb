#include "cli/run.hpp"

int main(int argc, char** argv) { return pickscope::cli::run(argc, argv); }
