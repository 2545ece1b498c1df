#pragma once

#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>
#include <string>

#include "io/text/input_error.hpp"

namespace crewpair::language {

/// In the rules file. Both count from 1, and a column counts characters.
struct Position {
    int line = 0;
    int column = 0;

    [[nodiscard]] std::string in(const std::filesystem::path& file) const {
        return fmt::format("{}:{}:{}", file.string(), line, column);
    }
};

/// What is wrong with the text of a rule. It leaves this folder as an InputError.
struct Fault : std::runtime_error {
    Fault(Position position, const std::string& cause) : std::runtime_error(cause), at(position) {}

    Position at;
};

/// Runs `read`, and gives any Fault the name of its file.
template <class Read>
void naming_file(const std::filesystem::path& file, const Read& read) {
    try {
        read();
    } catch (const Fault& fault) {
        throw InputError(fmt::format("{}: {}", fault.at.in(file), fault.what()));
    }
}

}  // namespace crewpair::language
