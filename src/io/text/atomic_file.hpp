#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace crewpair {

struct FileContent {
    std::filesystem::path file;
    std::string_view content;
    /// If not empty, the file that is replaced is kept under this name.
    std::filesystem::path keep_old_as = {};
};

/// Writes all files aside and to disk, then renames them in order. A reader or a crash sees each file whole, and a
/// full disk leaves all of them as they were. A symbolic link stays, and the file that it names is replaced. A FIFO or
/// a device is written to, before any file is renamed. Throws std::system_error.
void replace_files(const std::vector<FileContent>& files);

/// Removes the file that replace_files would replace, if there is one. A link, a FIFO or a device stays.
void remove_output(const std::filesystem::path& file);

/// From now on replace_files writes nothing. For a process that only repeats another's work, to learn how that ends.
void withhold_files();
[[nodiscard]] bool withholds_files();

/// Creates the folder if need be and proves that it can be written. Throws InputError.
void prepare_output_folder(const std::filesystem::path& folder);
/// The same for the folder that a file is to be written in.
void prepare_output_file(const std::filesystem::path& file);

/// Removes what replace_files left when its process was killed. No other process may be writing in the folder.
void remove_drafts(const std::filesystem::path& folder);

}  // namespace crewpair
