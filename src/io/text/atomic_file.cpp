#include "io/text/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <list>
#include <memory>
#include <set>
#include <system_error>

#include "io/text/input_error.hpp"
#include "io/text/output_target.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draft_extension = ".draft";

bool files_are_withheld = false;

/// The next version of a file, beside it. Removed unless it is committed.
class Draft {
public:
    explicit Draft(OutputTarget target)
        : target_(std::move(target)),
          draft_(target_.file().parent_path() /
                 fmt::format(".{}.{}{}", target_.file().filename().string(), getpid(), draft_extension)) {}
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
            target_.fail();
        }
    }

    void commit() const {
        if (std::rename(draft_.c_str(), target_.file().c_str()) != 0) target_.fail();
    }

private:
    OutputTarget target_;
    fs::path draft_;
};

/// Makes renames outlast a power cut. Not every file system can.
void sync_folder(const fs::path& folder) {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) return;
    fsync(descriptor);
    close(descriptor);
}

void keep_old(const OutputTarget& old, const OutputTarget& kept) {
    if (old.is_stream() || kept.is_stream()) return;
    // A second link keeps the file in place until its draft replaces it.
    std::error_code failed;
    fs::remove(kept.file(), failed);
    fs::create_hard_link(old.file(), kept.file(), failed);
    if (failed) fs::rename(old.file(), kept.file(), failed);
    // A symbolic link has led one of them to another file system.
    if (failed) fs::copy_file(old.file(), kept.file(), failed);
}

}  // namespace

void remove_output(const fs::path& file) {
    const OutputTarget target(file);
    if (!target.is_stream()) fs::remove(target.file());
}

void withhold_files() {
    files_are_withheld = true;
}

bool withholds_files() {
    return files_are_withheld;
}

void replace_files(const std::vector<FileContent>& files) {
    if (files_are_withheld) return;
    std::list<Draft> drafts;
    std::set<fs::path> folders;
    std::vector<std::pair<OutputTarget, std::string_view>> streams;
    for (const FileContent& entry : files) {
        const OutputTarget target(entry.file);
        if (target.is_stream()) {
            streams.emplace_back(target, entry.content);
            continue;
        }
        drafts.emplace_back(target).write(entry.content);
        folders.insert(fs::absolute(target.file()).parent_path());
    }
    for (const auto& [stream, content] : streams) stream.write_to_stream(content);
    for (const FileContent& entry : files) {
        if (!entry.keep_old_as.empty()) keep_old(OutputTarget(entry.file), OutputTarget(entry.keep_old_as));
    }
    for (const Draft& draft : drafts) draft.commit();
    for (const fs::path& folder : folders) sync_folder(folder);
}

void prepare_output_file(const fs::path& file) {
    try {
        const OutputTarget target(file);
        if (fs::is_directory(file) || !target.file().has_filename())
            throw InputError(file, "is a folder; give the name of a file");
        if (!target.is_stream()) prepare_output_folder(fs::absolute(target.file()).parent_path());
    } catch (const std::system_error& error) {
        throw InputError(file, "cannot be written: " + error.code().message());
    }
}

void remove_drafts(const fs::path& folder) {
    for (const auto& entry : fs::directory_iterator(folder)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with('.') && name.ends_with(draft_extension)) fs::remove(entry.path());
    }
}

void prepare_output_folder(const fs::path& folder) {
    try {
        fs::create_directories(OutputTarget(folder).file());
        Draft(OutputTarget(folder / "probe")).write("probe");
    } catch (const std::system_error& error) {
        throw InputError(folder, "the output folder cannot be written: " + error.code().message());
    }
}

}  // namespace crewpair
