#include "io/text/gzip.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <memory>

#include "io/text/input_error.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

constexpr std::size_t harmless_lines = 2 * limits::legs;

template <class Take>
void inflate_in_chunks(const std::filesystem::path& file, std::string_view packed, const Take& take) {
    z_stream stream{};
    constexpr int gzip_header = 16;
    if (inflateInit2(&stream, MAX_WBITS + gzip_header) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
    stream.avail_in = static_cast<uInt>(packed.size());
    constexpr std::size_t chunk_bytes = std::size_t{1} << 16U;
    std::array<char, chunk_bytes> chunk{};
    for (int status = Z_OK; status != Z_STREAM_END || stream.avail_in > 0;) {
        // Several members may follow one another.
        if (status == Z_STREAM_END) inflateReset(&stream);
        stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
        stream.avail_out = chunk.size();
        status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        if (status != Z_OK && status != Z_STREAM_END)
            throw InputError(file, "is a gzip file that is damaged or cut short");
        take(std::string_view(chunk.data(), chunk.size() - stream.avail_out));
    }
}

std::size_t measure_gzip(const std::filesystem::path& file, std::string_view packed, PackingLimit limit) {
    // A line that says anything new takes more than a byte to pack.
    const std::size_t most_lines = std::max(harmless_lines, packed.size());
    std::size_t bytes = 0;
    std::size_t line_feeds = 0;
    std::size_t returns = 0;
    inflate_in_chunks(file, packed, [&](std::string_view chunk) {
        bytes += chunk.size();
        line_feeds += std::ranges::count(chunk, '\n');
        returns += std::ranges::count(chunk, '\r');
        if (bytes > limits::file_bytes)
            throw InputError(file, fmt::format("is larger than the limit of {} MB", limits::file_bytes >> 20U));
        if (bytes > limit.allowance(packed.size()) || std::max(line_feeds, returns) > most_lines) refuse_packing(file);
    });
    return bytes;
}

}  // namespace

void refuse_packing(const std::filesystem::path& file) {
    throw InputError(file, "unpacks to far more than any table would; if it is one, unpack it with gunzip first");
}

std::string unpack_gzip(const std::filesystem::path& file, std::string_view packed, PackingLimit limit) {
    std::string bytes;
    bytes.reserve(measure_gzip(file, packed, limit));
    inflate_in_chunks(file, packed, [&](std::string_view chunk) { bytes += chunk; });
    return bytes;
}

}  // namespace crewpair
