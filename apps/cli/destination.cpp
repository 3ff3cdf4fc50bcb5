#include "apps/cli/destination.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <system_error>

#include "prolog/text/text_file.hpp"

namespace culprit::cli {
namespace {

void write_file(const std::string& path, const std::string& text, std::ios::openmode mode) {
  std::ofstream file(path, mode);
  if (!(file << text).flush()) {
    throw prolog::InputError(
        fmt::format("{}: cannot be written: {}.", path, std::generic_category().message(errno)));
  }
}

}  // namespace

Destination::Destination(const Output& output, std::span<const std::string> inputs,
                         const Context& context)
    : output_(output), context_(context) {
  if (!output.file) {
    return;
  }
  for (const std::string& input : inputs) {
    if (std::error_code ignored; std::filesystem::equivalent(*output.file, input, ignored)) {
      throw prolog::InputError(
          fmt::format("{}: is an input, and the report would overwrite it.", *output.file));
    }
  }
  write_file(*output.file, "", std::ios::app);
}

void Destination::deliver(const std::string& text) const {
  context_.watchdog.stand_down();
  if (output_.file) {
    write_file(*output_.file, text, std::ios::trunc);
  } else {
    context_.console.output << text;
  }
}

}  // namespace culprit::cli
