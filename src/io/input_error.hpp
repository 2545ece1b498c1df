#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace crewpair {

/// A fault in what the user gave. Its message is complete, and the process exits with 2.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& cause) : std::runtime_error(cause) {}
    InputError(const std::filesystem::path& file, const std::string& cause)
        : std::runtime_error(file.string() + ": " + cause) {}
    InputError(const std::filesystem::path& file, int line, const std::string& cause)
        : std::runtime_error(file.string() + ":" + std::to_string(line) + ": " + cause) {}
};

}  // namespace crewpair
