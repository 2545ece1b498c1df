#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace crewpair {

struct FileContent {
    std::filesystem::path file;
    std::string_view content;
};

/// Writes all files aside and to disk, then renames them in order. A reader or a crash sees each file whole, and a
/// full disk leaves all of them as they were. Throws std::system_error.
void replace_files(const std::vector<FileContent>& files);

/// Creates the folder if need be and proves that it can be written. Throws InputError.
void prepare_output_folder(const std::filesystem::path& folder);

}  // namespace crewpair
