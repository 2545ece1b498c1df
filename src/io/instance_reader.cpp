#include "io/instance_reader.hpp"

#include "io/gerad_folder.hpp"
#include "io/input_error.hpp"
#include "io/native_folder.hpp"
#include "io/rules_file.hpp"

namespace crewpair {
namespace {

namespace fs = std::filesystem;

/// A dangling link counts as present, so that it is reported and not passed over.
bool is_present(const fs::path& file) {
    std::error_code unreadable;
    return fs::exists(fs::symlink_status(file, unreadable));
}

}  // namespace

Instance read_instance(const InstanceSource& source) {
    std::error_code error;
    if (!fs::is_directory(source.folder, error)) {
        throw InputError(source.folder, error ? "cannot be read: " + error.message()
                                              : "is a file; give the folder that holds flights.csv and bases.csv");
    }
    const auto gerad = is_present(source.folder / "flights.csv") ? std::nullopt : locate_gerad_folder(source.folder);
    Instance instance = gerad ? read_gerad_folder(*gerad, source.scenario) : read_native_folder(source.folder);
    if (source.scenario && !gerad) {
        throw InputError(source.folder, "--scenario needs a GERAD folder; here the limits are those of bases.csv");
    }
    const fs::path own_rules = gerad.value_or(source.folder) / "rules.ini";
    if (source.rules_file || is_present(own_rules)) {
        read_rules_file(source.rules_file.value_or(own_rules), instance.rules, instance.costs);
    }
    return instance;
}

}  // namespace crewpair
