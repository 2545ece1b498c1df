#include "io/text/workbook_budget.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/text/input_error.hpp"
#include "model/limits.hpp"

namespace crewpair {
namespace {

/// Schedules need 100 to 200 bytes for each of the file.
constexpr std::size_t memory_per_packed_byte = 300;
/// So much does no harm, however tightly it is packed.
constexpr std::size_t harmless_memory = std::size_t{400} << 20U;
/// In pugixml's tree.
constexpr std::size_t memory_per_node = 64;
constexpr std::size_t memory_per_attribute = 40;
/// A text is copied when it grows, and when it is converted from another encoding.
constexpr std::size_t copies_of_text = 3;

}  // namespace

WorkbookBudget::WorkbookBudget(std::filesystem::path file, std::size_t packed_bytes)
    : file_(std::move(file)), allowed_memory_(std::max(harmless_memory, memory_per_packed_byte * packed_bytes)) {}

void WorkbookBudget::spend_on_xml(std::string_view piece) {
    std::size_t nodes = 0;
    char last = last_character_;
    for (const char c : piece) {
        // The zeros are those of UTF-16.
        if (c == 0) continue;
        const bool begins_element = last == '<' && c != '/';
        const bool begins_text = last == '>' && c != '<';
        nodes += begins_element || begins_text ? 1 : 0;
        last = c;
    }
    last_character_ = last;
    spend_on_text(piece.size());
    spend_on_memory(memory_per_node * nodes + memory_per_attribute * std::ranges::count(piece, '='));
}

void WorkbookBudget::spend_on_text(std::size_t bytes) {
    if ((text_ += bytes) > limits::workbook_bytes) {
        throw InputError(file_, fmt::format("unpacks to more than the limit of {} MB; save the sheet as CSV",
                                            limits::workbook_bytes >> 20U));
    }
    spend_on_memory(copies_of_text * bytes);
}

void WorkbookBudget::spend_on_memory(std::size_t bytes) {
    if ((memory_ += bytes) <= allowed_memory_) return;
    throw InputError(file_, fmt::format("unpacks to more than the limit of {} MB of memory for a workbook of its size; "
                                        "save the sheet as CSV",
                                        allowed_memory_ >> 20U));
}

}  // namespace crewpair
