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

/// A fault that would recur in every further row, so that reading on is of no use.
class FatalInputError : public InputError {
public:
    using InputError::InputError;
};

/// Gathers the faults of a file, so that the user sees them all at once.
class ErrorList {
public:
    /// Notes the InputError that `read_row` throws, if it does. Throws all at the cap, or at a fatal one.
    template <class Read>
    void attempt(const Read& read_row) {
        try {
            read_row();
        } catch (const FatalInputError& error) {
            throw InputError(text_ + error.what());
        } catch (const InputError& error) {
            text_.append(error.what()).append("\n");
            if (++count_ == cap) throw InputError(text_ + "reading stopped after " + std::to_string(cap) + " errors");
        }
    }

    void throw_if_any() const {
        if (count_ > 0) throw InputError(text_.substr(0, text_.size() - 1));
    }

private:
    static constexpr int cap = 20;

    std::string text_;
    int count_ = 0;
};

}  // namespace crewpair
