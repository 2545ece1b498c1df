#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "io/text/input_error.hpp"
#include "storage/array_tree.hpp"

namespace crewpair {

/// A file is not HDF5, fails a checksum, or lacks a part.
class DamagedFile : public InputError {
public:
    DamagedFile(const std::filesystem::path& file, const std::string& cause)
        : InputError(file, "is damaged: " + cause) {}
};

/// What a kind of file says of itself in the attributes `format` and `format_version` of its root.
struct FileFormat {
    std::string name;
    int version;
};

/// The content of an HDF5 file, in memory. HDF5 itself never touches a disk,
/// so it takes no locks, and a file is written whole or not at all. Data and metadata have checksums.
class Hdf5File : public ArrayTree {
public:
    explicit Hdf5File(FileFormat format) : format_(std::move(format)) {}

    /// Reads and verifies all of it. Throws DamagedFile, or InputError for another format or a newer version.
    [[nodiscard]] static Hdf5File read(const std::filesystem::path& file, const FileFormat& expected);
    [[nodiscard]] std::string bytes() const;
    [[nodiscard]] int version() const { return format_.version; }

    /// Throws DamagedFile if it is missing or of another type.
    template <class T>
    [[nodiscard]] std::vector<T> get(const std::string& path) const;

    template <class T>
    [[nodiscard]] T get_one(const std::string& path) const {
        return get<T>(path, 1).front();
    }
    template <class T>
    [[nodiscard]] std::vector<T> get(const std::string& path, std::size_t size) const {
        std::vector<T> values = get<T>(path);
        require(values.size() == size, path);
        return values;
    }

    /// The first column that is read sets the number of rows.
    template <class T, class Row, class Member>
    void get_column(const std::string& path, std::vector<Row>& rows, Member Row::*member) const {
        const std::vector<T> values = rows.empty() ? get<T>(path) : get<T>(path, rows.size());
        rows.resize(values.size());
        for (std::size_t i = 0; i < rows.size(); ++i) rows[i].*member = static_cast<Member>(values[i]);
    }

    /// Throws DamagedFile, which names `path`, unless the condition holds.
    void require(bool condition, const std::string& path) const;

private:
    FileFormat format_;
    std::filesystem::path file_;
};

}  // namespace crewpair
