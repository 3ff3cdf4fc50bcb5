#include <unistd.h>

#include <iostream>

#include "apps/cli/cli.hpp"

int main(int argc, char** argv) {
  return culprit::cli::run({argv + 1, argv + argc},
                           {std::cin, std::cout, std::cerr, true,
                            isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0});
}
