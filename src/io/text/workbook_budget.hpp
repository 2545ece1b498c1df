#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>

namespace crewpair {

/// Counts the memory that reading a workbook takes, as a small file can stand for a huge one. The functions throw
/// InputError once it is out of proportion to the file, or past the limit.
class WorkbookBudget {
public:
    WorkbookBudget(std::filesystem::path file, std::size_t packed_bytes);

    /// For the next piece of a part, and for the tree that will be made of it.
    void spend_on_xml(std::string_view piece);
    /// For what is made of the cells.
    void spend_on_text(std::size_t bytes);
    void spend_on_memory(std::size_t bytes);

private:
    std::filesystem::path file_;
    std::size_t allowed_memory_;
    std::size_t memory_ = 0;
    std::size_t text_ = 0;
    /// Of the XML so far.
    char last_character_ = 0;
};

}  // namespace crewpair
