#include "io/text/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <list>
#include <memory>
#include <system_error>

#include "io/text/input_error.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draft_extension = ".draft";

/// The next version of a file, beside it. Removed unless it is committed.
class Draft {
public:
    explicit Draft(fs::path target)
        : target_(std::move(target)),
          draft_(target_.parent_path() /
                 fmt::format(".{}.{}{}", target_.filename().string(), getpid(), draft_extension)) {}
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        std::error_code already_renamed;
        fs::remove(draft_, already_renamed);
    }

    void write(std::string_view content) const {
        const std::unique_ptr<FILE, int (*)(FILE*)> stream(std::fopen(draft_.c_str(), "wb"), std::fclose);
        if (!stream || std::fwrite(content.data(), 1, content.size(), stream.get()) != content.size() ||
            std::fflush(stream.get()) != 0 || fsync(fileno(stream.get())) != 0) {
            fail();
        }
    }

    void commit() const {
        if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
    }

private:
    [[noreturn]] void fail() const {
        const int cause = errno;
        throw std::system_error(cause, std::generic_category(), target_.string() + ": cannot be written");
    }

    fs::path target_;
    fs::path draft_;
};

/// Makes renames outlast a power cut. Not every file system can.
void sync_folder_of(const fs::path& file) {
    const int descriptor = open(fs::absolute(file).parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) return;
    fsync(descriptor);
    close(descriptor);
}

}  // namespace

void replace_files(const std::vector<FileContent>& files) {
    std::list<Draft> drafts;
    for (const FileContent& entry : files) drafts.emplace_back(entry.file).write(entry.content);
    for (const FileContent& entry : files) {
        if (entry.keep_old_as.empty()) continue;
        // A second link keeps the file in place until its draft replaces it.
        std::error_code failed;
        fs::remove(entry.keep_old_as, failed);
        fs::create_hard_link(entry.file, entry.keep_old_as, failed);
        if (failed) fs::rename(entry.file, entry.keep_old_as, failed);
    }
    for (const Draft& draft : drafts) draft.commit();
    if (!files.empty()) sync_folder_of(files.back().file);
}

void prepare_output_file(const fs::path& file) {
    if (fs::is_directory(file) || !file.has_filename()) throw InputError(file, "is a folder; give the name of a file");
    prepare_output_folder(fs::absolute(file).parent_path());
}

void remove_drafts(const fs::path& folder) {
    for (const auto& entry : fs::directory_iterator(folder)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with('.') && name.ends_with(draft_extension)) fs::remove(entry.path());
    }
}

void prepare_output_folder(const fs::path& folder) {
    try {
        fs::create_directories(folder);
        Draft(folder / "probe").write("probe");
    } catch (const std::system_error& error) {
        throw InputError(folder, "the output folder cannot be written: " + error.code().message());
    }
}

}  // namespace crewpair
