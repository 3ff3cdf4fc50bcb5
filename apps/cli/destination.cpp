#include "apps/cli/destination.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <system_error>

#include "base/text_file.hpp"

namespace culprit::cli {
namespace {

void write_file(const std::string& path, const std::string& text, std::ios::openmode mode) {
  std::ofstream file(path, mode);
  if (!(file << text).flush()) {
    throw InputError(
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
      throw InputError(
          fmt::format("{}: is an input, and the report would overwrite it.", *output.file));
    }
  }
  std::error_code ignored;
  is_new_ = !exists(std::filesystem::symlink_status(*output.file, ignored));
  write_file(*output.file, "", std::ios::app);
}

/// Work that failed leaves no empty file behind.
Destination::~Destination() {
  if (std::error_code ignored;
      is_new_ && output_.file && std::filesystem::is_empty(*output_.file, ignored)) {
    std::filesystem::remove(*output_.file, ignored);
  }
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
