#include "storage/hdf5_image.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <cstring>

namespace crewpair {
namespace {

using Type = Hdf5File::Array::Type;

/// The core driver wants a name, and refuses to open an image under one that a real file has.
constexpr const char* no_file = "/dev/null/image";

template <class Status>
Status checked(Status status, const std::string& cause) {
    if (status < 0) throw Hdf5Error(cause);
    return status;
}

/// Any HDF5 object.
class Handle {
public:
    explicit Handle(hid_t id, const std::string& cause = "HDF5 failed") : id_(checked(id, cause)) {}
    ~Handle() { H5Idec_ref(id_); }
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;

    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

hid_t new_access_list() {
    // Its handler at exit complains of objects that a failed open has leaked, and errors are reported by exceptions.
    H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    constexpr std::size_t growth = 1U << 20U;
    H5Pset_fapl_core(access, growth, false);
    return access;
}

hid_t new_type(Type type, std::size_t item_size) {
    if (type == Type::byte) return H5Tcopy(H5T_NATIVE_UINT8);
    if (type == Type::int32) return H5Tcopy(H5T_NATIVE_INT32);
    if (type == Type::uint64) return H5Tcopy(H5T_NATIVE_UINT64);
    if (type != Type::text) return H5Tcopy(type == Type::float32 ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE);
    // Strings of variable length would lie in a heap that has no checksum.
    const hid_t text = H5Tcopy(H5T_C_S1);
    H5Tset_size(text, item_size);
    H5Tset_strpad(text, H5T_STR_NULLPAD);
    H5Tset_cset(text, H5T_CSET_UTF8);
    return text;
}

/// The memory of a file that is being written. H5Fget_file_image gives the newer formats a wrong checksum before
/// HDF5 2.0, so the core driver is made to work in this string, which is complete once the file is closed.
struct Memory {
    std::string bytes;

    [[nodiscard]] H5FD_file_image_callbacks_t callbacks() {
        H5FD_file_image_callbacks_t calls{};
        calls.image_realloc = [](void* /*old*/, std::size_t size, H5FD_file_image_op_t /*why*/, void* self) -> void* {
            static_cast<Memory*>(self)->bytes.resize(size);
            return static_cast<Memory*>(self)->bytes.data();
        };
        calls.image_free = [](void* /*old*/, H5FD_file_image_op_t /*why*/, void* /*self*/) -> herr_t { return 0; };
        calls.udata_copy = [](void* self) { return self; };
        calls.udata_free = [](void* /*self*/) -> herr_t { return 0; };
        calls.udata = this;
        return calls;
    }
};

void write_attribute(hid_t file, const char* name, Type type, std::size_t size, const void* value) {
    const Handle kind(new_type(type, size));
    const Handle attribute(H5Acreate2(file, name, kind, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(attribute, kind, value), "HDF5 cannot write an attribute");
}

/// Without times, the same content always gives the same bytes.
hid_t new_creation_list(hid_t kind) {
    const hid_t creation = H5Pcreate(kind);
    H5Pset_obj_track_times(creation, false);
    return creation;
}

void make_groups_of(hid_t file, const std::string& path) {
    for (std::size_t end = path.find('/'); end != std::string::npos; end = path.find('/', end + 1)) {
        const std::string name = path.substr(0, end);
        if (H5Lexists(file, name.c_str(), H5P_DEFAULT) > 0) continue;
        const Handle creation(new_creation_list(H5P_GROUP_CREATE));
        const Handle group(H5Gcreate2(file, name.c_str(), H5P_DEFAULT, creation, H5P_DEFAULT));
    }
}

void write_array(hid_t file, const std::string& path, const Hdf5File::Array& array) {
    const hsize_t count = array.data.size() / array.item_size;
    const Handle creation(new_creation_list(H5P_DATASET_CREATE));
    if (count > 0) {
        H5Pset_chunk(creation, 1, &count);
        H5Pset_fletcher32(creation);
    }
    make_groups_of(file, path);
    const Handle type(new_type(array.type, array.item_size));
    const std::string cause = fmt::format("HDF5 cannot write '{}'", path);
    const Handle set(H5Dcreate2(file, path.c_str(), type, Handle(H5Screate_simple(1, &count, nullptr)), H5P_DEFAULT,
                                creation, H5P_DEFAULT),
                     cause);
    if (count > 0) checked(H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.data.data()), cause);
}

Hdf5File::Array read_array(hid_t set, const std::string& path, std::size_t largest) {
    const std::string cause = fmt::format("'{}' cannot be read, or fails its checksum", path);
    const Handle stored(H5Dget_type(set), cause);
    Hdf5File::Array array{Type::text, H5Tget_size(stored), {}};
    const bool is_wide = array.item_size == sizeof(double);
    if (H5Tget_class(stored) == H5T_FLOAT) array.type = is_wide ? Type::float64 : Type::float32;
    if (H5Tget_class(stored) == H5T_INTEGER) {
        array.type = array.item_size == 1 ? Type::byte : (is_wide ? Type::uint64 : Type::int32);
    }
    const Handle type(new_type(array.type, array.item_size), cause);
    array.item_size = H5Tget_size(type);
    const auto count =
        static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(Handle(H5Dget_space(set))), cause));
    if (array.item_size == 0 || count > largest / array.item_size) throw Hdf5Error(cause);
    array.data.resize(count * array.item_size);
    if (count > 0) checked(H5Dread(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.data.data()), cause);
    return array;
}

}  // namespace

std::string make_hdf5_image(const FileFormat& format, const Hdf5Arrays& arrays) {
    Memory memory;
    std::size_t size = 0;
    {
        const Handle access(new_access_list());
        // From this version on, all metadata has checksums.
        H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
        H5FD_file_image_callbacks_t callbacks = memory.callbacks();
        checked(H5Pset_file_image_callbacks(access, &callbacks), "HDF5 cannot work in memory");
        const Handle creation(new_creation_list(H5P_FILE_CREATE));
        const Handle file(H5Fcreate(no_file, H5F_ACC_TRUNC, creation, access), "HDF5 cannot make a file in memory");
        write_attribute(file, "format", Type::text, format.name.size(), format.name.data());
        write_attribute(file, "format_version", Type::int32, sizeof(int), &format.version);
        for (const auto& [path, array] : arrays) write_array(file, path, array);
        checked(H5Fflush(file, H5F_SCOPE_GLOBAL), "HDF5 cannot finish a file");
        size = checked(H5Fget_file_image(file, nullptr, 0), "HDF5 cannot measure a file");
    }
    memory.bytes.resize(size);
    return std::move(memory.bytes);
}

Hdf5Image::Hdf5Image(const std::string& bytes) : size_(bytes.size()) {
    const std::string cause = "it is no HDF5 file, or is cut short";
    if (bytes.empty()) throw Hdf5Error(cause);
    const Handle access(new_access_list());
    // HDF5 copies the image, and only its signature lacks the const.
    checked(H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size()), cause);
    file_ = checked(H5Fopen(no_file, H5F_ACC_RDONLY, access), cause);
}

Hdf5Image::~Hdf5Image() {
    H5Fclose(file_);
}

FileFormat Hdf5Image::format() const {
    const std::string cause = "it does not name a crewpair format and its version";
    const auto read = [&](const char* name, Type type, std::size_t size, void* value) {
        const Handle attribute(H5Aopen(file_, name, H5P_DEFAULT), cause);
        if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) throw Hdf5Error(cause);
        checked(H5Aread(attribute, Handle(new_type(type, size)), value), cause);
    };
    FileFormat format{std::string(64, '\0'), 0};
    read("format", Type::text, format.name.size(), format.name.data());
    format.name.erase(std::min(format.name.find('\0'), format.name.size()));
    read("format_version", Type::int32, sizeof(int), &format.version);
    if (format.version < 1) throw Hdf5Error(cause);
    return format;
}

Hdf5Arrays Hdf5Image::arrays() const {
    std::vector<std::string> paths;
    const auto note = [](hid_t /*group*/, const char* path, const H5L_info_t* link, void* list) -> herr_t {
        if (link->type == H5L_TYPE_HARD) static_cast<std::vector<std::string>*>(list)->emplace_back(path);
        return 0;
    };
    checked(H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_NATIVE, note, &paths), "its table of contents fails its checksum");
    Hdf5Arrays arrays;
    for (const std::string& path : paths) {
        const Handle object(H5Oopen(file_, path.c_str(), H5P_DEFAULT), fmt::format("'{}' cannot be opened", path));
        // The factor leaves room for a file that someone has compressed.
        if (H5Iget_type(object) == H5I_DATASET) arrays[path] = read_array(object, path, 100 * size_);
    }
    return arrays;
}

}  // namespace crewpair
