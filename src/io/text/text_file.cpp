#include "io/text/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <limits>
#include <memory>
#include <system_error>

#include "io/text/input_error.hpp"
#include "io/text/read_log.hpp"
#include "io/text/workbook.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

constexpr std::size_t chunk_size = std::size_t{1} << 16U;
constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

[[noreturn]] void refuse_size(const fs::path& file) {
    throw InputError(file, fmt::format("is larger than the limit of {} MB", limits::file_bytes >> 20U));
}

/// Gives `take` as much as is valid, in pieces of UTF-8, and says whether that was all.
template <class Take>
bool convert(std::string& bytes, const std::string& encoding, const Take& take) {
    auto* const handle = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) {
        if (errno == ENOMEM) throw std::bad_alloc();
        throw InputError(fmt::format("--encoding: '{}' is not known; 'iconv -l' lists the names", encoding));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> cleanup(handle, iconv_close);
    char* in = bytes.data();
    std::size_t in_left = bytes.size();
    std::array<char, chunk_size> chunk{};
    for (bool has_more = true; has_more;) {
        char* out = chunk.data();
        std::size_t out_left = chunk.size();
        has_more = iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno == E2BIG;
        take(std::string_view(chunk.data(), out));
    }
    return in_left == 0;
}

/// What some bytes would give in an encoding.
struct TrialConversion {
    bool is_valid = false;
    bool has_zero = false;
    std::size_t size = 0;
    /// Where the text ends, or has its first zero.
    int last_line = 1;

    TrialConversion(std::string& bytes, const std::string& encoding) {
        is_valid = convert(bytes, encoding, [this](std::string_view piece) {
            size += piece.size();
            if (has_zero) return;
            const std::size_t zero = piece.find('\0');
            has_zero = zero != std::string_view::npos;
            last_line += static_cast<int>(std::ranges::count(piece.substr(0, zero), '\n'));
        });
    }
};

/// By the byte-order mark, or by the zeros that a first character from ASCII has in the wide forms.
std::string unicode_form(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32";
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) return "UTF-16";
    if (bytes.size() < 4) return "UTF-8";
    if (bytes.substr(1).starts_with("\0\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\0"sv)) return "UTF-32BE";
    if (bytes[1] == 0) return "UTF-16LE";
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-8";
}

/// The bytes and their conversion may take `allowance` together.
std::string decode(const fs::path& file, std::string bytes, const Reading& reading, std::size_t allowance) {
    if (is_zip(bytes)) throw InputError(file, "is a workbook or a zip archive; save it as text, or unpack it");
    if (bytes.starts_with("\xd0\xcf\x11\xe0"))
        throw InputError(file, "is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV");
    std::string encoding = unicode_form(bytes);
    TrialConversion trial(bytes, encoding);
    if (!trial.is_valid && encoding == "UTF-8" && !bytes.starts_with(byte_order_mark)) {
        const int line = trial.last_line;
        encoding = reading.encoding.value_or("Windows-1252");
        trial = TrialConversion(bytes, encoding);
        if (trial.is_valid && !reading.encoding && !trial.has_zero) {
            reading.warn(fmt::format("{}:{}: is not UTF-8, and is read as Windows-1252; --encoding names another",
                                     file.string(), line));
        }
    }
    if (!trial.is_valid || trial.has_zero) {
        throw InputError(
            file, trial.last_line,
            fmt::format("is not text in {}; name its encoding with --encoding, or save it as UTF-8", encoding));
    }
    if (encoding == "UTF-8") return bytes;
    if (bytes.size() + trial.size > allowance) refuse_packing(file);
    std::string text;
    text.reserve(trial.size);
    convert(bytes, encoding, [&](std::string_view piece) { text += piece; });
    return text;
}

/// In place, as the text may be large.
void drop_marks_and_returns(std::string& text) {
    std::string_view rest = text;
    while (rest.starts_with(byte_order_mark)) rest.remove_prefix(byte_order_mark.size());
    // DOS ends a file with this character.
    if (rest.ends_with('\x1a')) rest.remove_suffix(1);
    std::size_t kept = 0;
    char previous = 0;
    for (const char c : rest) {
        if (c != '\n' || previous != '\r') text[kept++] = c == '\r' ? '\n' : c;
        previous = c;
    }
    text.resize(kept);
}

}  // namespace

std::string read_bytes(const fs::path& file, const Reading& reading) {
    if (reading.in_memory && reading.in_memory->contains(file)) return reading.in_memory->at(file);
    std::error_code ignored;
    if (fs::is_directory(file, ignored)) throw InputError(file, "is a folder, not a file");
    if (fs::is_regular_file(file, ignored) && fs::file_size(file, ignored) > limits::file_bytes) refuse_size(file);
    std::ifstream stream(file, std::ios::binary);
    if (!stream) throw InputError(file, "cannot be read: " + std::generic_category().message(errno));
    std::string bytes;
    for (std::array<char, chunk_size> chunk{}; stream;) {
        stream.read(chunk.data(), chunk.size());
        bytes.append(chunk.data(), stream.gcount());
        if (bytes.size() > limits::file_bytes) refuse_size(file);
    }
    if (stream.bad()) throw InputError(file, "cannot be read to its end");
    ReadLog::note(file, bytes);
    return bytes;
}

std::string read_text(const fs::path& file, const Reading& reading) {
    return text_from(file, read_bytes(file, reading), reading, document_packing);
}

std::string text_from(const fs::path& file, std::string bytes, const Reading& reading, PackingLimit limit) {
    std::size_t allowance = std::numeric_limits<std::size_t>::max();
    if (is_gzip(bytes)) {
        allowance = limit.allowance(bytes.size());
        bytes = unpack_gzip(file, bytes, limit);
    }
    std::string text = decode(file, std::move(bytes), reading, allowance);
    drop_marks_and_returns(text);
    return text;
}

}  // namespace crewpair
