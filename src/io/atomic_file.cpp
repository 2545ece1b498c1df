#include "io/atomic_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <list>
#include <memory>
#include <system_error>

#include "io/input_error.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

/// The next version of a file, beside it. Removed unless it is committed.
class Draft {
public:
    explicit Draft(fs::path target)
        : target_(std::move(target)),
          draft_(target_.parent_path() / fmt::format(".{}.{}", target_.filename().string(), getpid())) {}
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

}  // namespace

void replace_files(const std::vector<FileContent>& files) {
    std::list<Draft> drafts;
    for (const auto& [file, content] : files) drafts.emplace_back(file).write(content);
    for (const Draft& draft : drafts) draft.commit();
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
