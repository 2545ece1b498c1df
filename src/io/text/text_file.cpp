#include "io/text/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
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
/// Schedules pack to about a tenth, and SSIM to a fortieth. Only a run of one byte gets near zlib's thousandth.
constexpr std::size_t absurd_packing = 500;

[[noreturn]] void refuse_size(const fs::path& file) {
    throw InputError(file, fmt::format("is larger than the limit of {} MB", limits::file_bytes >> 20U));
}

std::string unpack(const fs::path& file, std::string packed) {
    z_stream stream{};
    constexpr int gzip_header = 16;
    if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    std::string bytes;
    std::array<char, chunk_size> chunk{};
    for (int status = Z_OK; status != Z_STREAM_END || stream.avail_in > 0;) {
        // Several members may follow one another.
        if (status == Z_STREAM_END) inflateReset(&stream);
        stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
        stream.avail_out = chunk.size();
        status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            throw InputError(file, "is a gzip file that is damaged or cut short");
        bytes.append(chunk.data(), chunk.size() - stream.avail_out);
        if (bytes.size() > limits::file_bytes) refuse_size(file);
        if (bytes.size() > absurd_packing * (packed.size() - stream.avail_in + chunk_size)) {
            throw InputError(file, "unpacks to far more than any table would");
        }
    }
    return bytes;
}

/// Converts as much as is valid, and says whether that was all.
bool convert(std::string& bytes, const std::string& encoding, std::string& text) {
    auto* const handle = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) {
        throw InputError(fmt::format("--encoding: '{}' is not known; 'iconv -l' lists the names", encoding));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> cleanup(handle, iconv_close);
    text.clear();
    char* in = bytes.data();
    std::size_t in_left = bytes.size();
    std::array<char, chunk_size> chunk{};
    for (bool has_more = true; has_more;) {
        char* out = chunk.data();
        std::size_t out_left = chunk.size();
        has_more = iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno == E2BIG;
        text.append(chunk.data(), out);
    }
    return in_left == 0;
}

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

int last_line_of(std::string_view text) {
    return 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n'));
}

std::string decode(const fs::path& file, std::string bytes, const Reading& reading) {
    if (is_zip(bytes)) throw InputError(file, "is a workbook or a zip archive; save it as text, or unpack it");
    if (bytes.starts_with("\xd0\xcf\x11\xe0"))
        throw InputError(file, "is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV");
    std::string text;
    std::string encoding = unicode_form(bytes);
    bool is_valid = convert(bytes, encoding, text);
    if (!is_valid && encoding == "UTF-8" && !bytes.starts_with("\xef\xbb\xbf")) {
        const int line = last_line_of(text);
        encoding = reading.encoding.value_or("Windows-1252");
        is_valid = convert(bytes, encoding, text);
        if (is_valid && !reading.encoding && text.find('\0') == std::string::npos) {
            reading.warn(fmt::format("{}:{}: is not UTF-8, and is read as Windows-1252; --encoding names another",
                                     file.string(), line));
        }
    }
    const std::size_t readable = std::min(text.find('\0'), text.size());
    if (!is_valid || readable < text.size()) {
        throw InputError(
            file, last_line_of(text.substr(0, readable)),
            fmt::format("is not text in {}; name its encoding with --encoding, or save it as UTF-8", encoding));
    }
    return text;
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
    return text_from(file, read_bytes(file, reading), reading);
}

std::string text_from(const fs::path& file, std::string bytes, const Reading& reading) {
    if (bytes.starts_with("\x1f\x8b")) bytes = unpack(file, std::move(bytes));
    const std::string decoded = decode(file, std::move(bytes), reading);
    std::string_view rest = decoded;
    while (rest.starts_with("\xef\xbb\xbf")) rest.remove_prefix(3);
    // DOS ends a file with this character.
    if (rest.ends_with('\x1a')) rest.remove_suffix(1);
    std::string text;
    text.reserve(rest.size());
    char previous = 0;
    for (const char c : rest) {
        if (c != '\n' || previous != '\r') text += c == '\r' ? '\n' : c;
        previous = c;
    }
    return text;
}

}  // namespace crewpair
